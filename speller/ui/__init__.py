"""The windows. Nothing here decides anything: it shows a session, and times its flashes.

`launch` starts Qt with a `window`, or with the `application`, whose `steps` share a `workspace`.
A `run_view` has the person's `stage`, where the `flasher` lights the `matrix`, and the operator's
`console`. The `announcer` gives words to the `voice`, whose process is `speech`.

A call is on the `call_screen`, with an `alarm` whose process is the `siren`. While on `duty`, a
window has a `sentinel`, which makes a `lone_call` if the window dies.
"""

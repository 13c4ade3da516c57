"""The windows. Nothing here decides anything: it shows a session, and times its flashes.

`launch` starts Qt with a `window`, or with the `application`, whose `steps` share a `workspace`.
A `run_view` has the person's `stage`, where the `flasher` lights the `matrix`, and the operator's
`console`. The `announcer` is what is heard in the room.
"""

"""An engine on real samples, recorded and watched.

A `run` feeds an engine with raw chunks, and its `journal` records every event. A `session` is a run
in real time, on a thread of its own, with a `signal_monitor`. The `watch` calls for a person who is
cut off. `replay` is the task that decides a recording anew, and `photodiode` measures the screen's
delay from one. `transcript` and `type_elsewhere` listen to a run.
"""

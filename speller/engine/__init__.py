"""Flashes in, selections out.

The `engine` asks a `task` for one prompt after another: a page of a `layout`, with a prior. One of
the `paradigms` flashes it as the `stimuli` say, a `decision` adds up the scores, or a `vigil` while
the person rests, and listeners hear the `events`. Nothing here knows of threads or the wall clock.
"""

"""Calls on the screen. The watchdog decides on them, and sounds them.

call_screen  shows a call, until someone answers
watch_bar    asks before the watch ends, and says how long an excuse lasts
call_window  the process that shows a call while the speller cannot
"""

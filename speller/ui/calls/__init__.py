"""Calls on the screen, and the switch that can start one. The watchdog decides, and sounds them.

call_screen   shows a call, until someone answers
watch_bar     asks before the watch ends, and says how long an excuse lasts
call_window   the process that shows a call while the speller cannot
switch_input  listens to the person's switch
inputs        keys and mouse buttons by name, whichever program has the focus
"""

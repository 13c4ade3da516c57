"""Calls for help.

call_screen  shows a call and sounds its alarm, until someone answers
duty         keeps the sentinel running and the screen on
sentinel     a process that notices when the speller has crashed or frozen
lone_call    the window in which the sentinel calls
"""

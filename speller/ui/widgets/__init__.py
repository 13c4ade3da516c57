"""Small parts that every screen uses.

basics       labels, buttons, lists, rows and columns
theme        the colours, the fonts and the style sheet
banner       shows the warnings and the news that are logged
sound_panel  tests the alarm and the voice
"""

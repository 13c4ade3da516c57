"""What each key holds in this trial, and how likely it is.

keypads      which keypad is in use: the private one, that for visitors, or the usual
keypad       the open page, filled in and with its prior
added_keys   gives a layout Help, and its pages of topics and contacts
suggestions  fills the slots for words and marks
slots        fills the other keys that change: recent messages, words to change, pace and volume
prior        the chance of each key before any flash
"""

"""The carer's application.

application  puts the steps and their runs into the window
workspace    what the steps share: the person, the amplifier and the current run
jobs         runs slow work off the interface's thread
steps/       a page for each of the five steps
settings/    the dialog of a person's settings
"""

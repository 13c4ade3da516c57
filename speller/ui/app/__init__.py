"""The carer's application.

spell_command  takes the application straight to spelling, for `speller spell`
application    puts the steps and their runs into the window
steps/         a page for each of the five steps
settings/      the dialog of a person's settings
workspace      what the steps share: the person, the amplifier and the current run
jobs           runs slow work off the interface's thread
"""

"""The dialog of a person's settings.

dialog         its tabs, and Save
controls       the controls in its tables
switch_choice  the control that names the person's switch
voice_tab      chooses a voice
phrases_tab    edits the quick phrases and the topics
words_tab      shows and removes the learnt words
contacts_tab   adds a phone or another contact, and tests it
"""

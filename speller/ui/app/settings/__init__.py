"""The dialog of a person's settings.

dialog        its tabs, and Save
controls      the controls in its tables
voice_tab     chooses a voice
contacts_tab  adds a phone or another contact, and tests it
"""

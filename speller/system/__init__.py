"""What the speller needs of the operating system.

files       writes files so that a crash loses nothing
documents   JSON files with a format version
background  runs work in another process
side_jobs   runs work that may hang on a thread of its own
notices     warnings that end with their cause
display     tells whether a window can be opened
keep_awake  keeps the screen on
login       starts a command at login
keystrokes  presses keys in other programs
downloads   fetches pretrained models
"""

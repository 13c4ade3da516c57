"""What we need of the computer, with no word of spelling.

`files` writes so that a crash loses nothing. `background` works in another process, and `aside` on
a thread that may hang. `notices` are warnings that end with their cause. `display` tells whether a
window can be opened, `awake` keeps the screen on, and `login` starts a command with the desktop.
"""

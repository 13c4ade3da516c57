"""What we need of the computer, with no word of spelling.

`files` writes so that a crash loses nothing, `background` works in another process, and `display`
tells whether a window can be opened.
"""

"""The window. It shows a session and times its flashes, and decides nothing.

launch        starts Qt, and opens the window for the application or for a command
app/          the carer's five steps and the settings
window        the one window: a page or a run, with calls above it and warnings below
run/          a run on the screen, and the ways to stop its flashing
user_screen/  what the person looks at
operator/     what a carer or a researcher watches during a run
calls/        a call for help on the screen
widgets/      small parts, and the theme
"""

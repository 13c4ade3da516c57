"""A run on the screen.

view            the person's screen beside the operator's panel, updated from a session
emergency_stop  stops the flashing while another program has the focus
key_shield      keeps text that is typed into other programs from pressing our buttons
"""

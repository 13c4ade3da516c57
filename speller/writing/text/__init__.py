"""The person's text.

writer   all the text, with its messages and the history that Delete undoes
editing  what each key does to the current message
"""

"""What is stored for a person.

`folders` holds their `settings`, text, words, models and recordings. `saved_spelling` is free
spelling that goes on from their text, and saves it with every selection.
"""

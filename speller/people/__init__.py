"""What is stored for a person.

`folders` holds their `settings`, text, words and recordings, some as `documents`. The `models` has
their models, and knows which is in use. `saved_spelling` is free spelling that goes on from their
text and their `stored_call`, and saves both with every selection.
"""

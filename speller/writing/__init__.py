"""From selections to text.

`free_spelling` is the task of a person who writes, and `editing` is what each key does to the text.
`language` predicts the next letter and word, which `key_prior` turns into the chance of each key.
`rest` is the page that waits for Wake or Help.
`learning` has the model refitted from the selections that were left standing.
"""

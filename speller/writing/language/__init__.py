"""What the person is likely to write next.

A text is a series of `tokens`: words and marks. The `mixture` gives the chance of the next one
from a language's `corpus`, everyday `conversation` and the person's `own_words`; each gives a
`vocabulary`. The `model` turns that into letters, and into the `ways` worth suggesting. One of the
`predictors` may add `gpt2`, which `neural` runs in another process.
"""

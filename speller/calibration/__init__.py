"""From cued flashes to a model with a verdict.

`copy_spelling` is the task that cues the keys. It gives `labelled_epochs`, and so does a recording.
`fitting` makes the model, `letters` counts what its held-out scores would spell, and `respelling`
deals them to other prompts. From that, `reach` times Help and a letter, and `verdict` says whether
the model can be used. `teaching` makes one from labels that were found while writing.
"""

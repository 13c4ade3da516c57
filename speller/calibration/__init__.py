"""From cued flashes to a model with a verdict.

copy_spelling    the engine's task that cues the keys
labelled_epochs  the epochs of that task, or of a recording
fitting          trains the model
verdict          says whether it can be used, and what to do if not
letters          the letters that held-out scores would spell
respelling       applies a real trial's scores to another prompt
selection_times  how long Help, Wake and a letter take
self_training    trains a model on labels that were found while writing
"""

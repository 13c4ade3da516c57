"""From selections to text.

free_spelling  the engine's task while a person writes what they like
adaptation/    refits or replaces the model while it is in use
keys/          what each key holds in this trial, and how likely it is
activity       whether the person is writing or resting
rest           the resting page
night          when that page is dark
preferences    the settings that the person changes by EEG
prediction/    the next letter and the next words
text/          the message, and what each key does to it
settings       the settings of writing
topics         phrases by topic
"""

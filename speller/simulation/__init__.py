"""The simulated person, whose EEG comes from `acquisition.sources.simulated`.

The `participant` watches a run and attends to the key that `key_choice` finds for their text.
`over_lsl` publishes them, or a recording, as an amplifier would.
"""

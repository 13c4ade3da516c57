"""Flashes in, selections out. Nothing here knows of threads or the wall clock.

engine         runs one trial after another
task           gives the engine each trial's prompt, and acts on its result
decision       adds up the scores of a trial, and selects a cell
rest_decision  the same while the person rests
events         what the engine tells its listeners
paradigms      which cells flash together
stimuli        the settings of the flashes
layout         pages of keys
draft          the message that is being written
"""

"""Measures of how well methods decode, and how fast people would type.

held_out      scores of characters that no fitted step has seen
compare       methods side by side
electrodes    what each electrode adds
typing_rate   spells a text with a person's held-out trials
ablation      that rate from the classic speller to ours, one part at a time
cohort        runs any of these for many people
workers       runs them in other processes, or on Dask
result_cache  keeps finished results
tables        prints them
"""

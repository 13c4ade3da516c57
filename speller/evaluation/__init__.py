"""Measures of how well methods decode, and how fast people would type.

Everything starts from `held_out` scores. `compare` sets methods side by side, and `electrodes`
electrodes. `typing_rate` spells a text anew, and `ladder` does so from the classic speller up to
ours. `cohort` does either for many people, on `workers` and with `kept_results`, and `tables`
prints them.
"""

"""When each sample was taken, whatever the link did to it.

Live, `arrival` holds the stamps against the moment at which they came; in a file, `steps` holds
them against the markers. Then the `timeline` finds the `gaps`, by the stamps and by a board's
`counter`, and `fit` times the samples. `faults` says what was found, and `bad_link` does such
things on purpose.
"""

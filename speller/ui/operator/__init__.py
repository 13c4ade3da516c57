"""What a carer or a researcher watches.

panel  the state of a run, with Pause and Stop
maps   the probability of each key, and the quality of each electrode
plots  the EEG traces, and the averaged response
"""

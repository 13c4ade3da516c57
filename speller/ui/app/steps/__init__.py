"""The five steps, in order: `person`, `amplifier`, `signal`, `calibration` and `spelling`.

`page` is their base class.
"""

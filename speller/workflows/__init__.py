"""What a user does, once for both the command line and the window.

A `connection` is an open amplifier. On it a person is `calibrating`, which ends in a `report`, or
`rechecking` the next morning, or `spelling`.
The `demo` does both with the simulated person, and stores nothing; its
`simulated_calibration` also serves the tests and benchmarks.
"""

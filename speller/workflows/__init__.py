"""What a user does, written once for both the command line and the window.

connection             an open amplifier
calibrating, report/   a calibration, and its HTML report
rechecking             Check the fit
spelling               live spelling
managing_people        renaming, exporting and deleting a person
demo                   a calibration and spelling by the simulated person
simulated_calibration  that calibration, which the tests and benchmarks use too
"""

"""An engine on real samples.

run             feeds an engine with raw chunks
session         does so in real time, on a thread of its own
journal         turns the engine's events into markers, for the recording
signal_monitor  the traces, and each electrode's quality
proof           gathers the proof that the person could choose Help
replay          the engine's task that decodes a recording again
photodiode      measures the screen's delay
transcript      collects a run's results for the commands
type_elsewhere  types the text into other programs
"""

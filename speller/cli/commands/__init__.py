"""A module for each command, with its name and its flags.

Each has a `SUMMARY` for the help, `add_flags(parser)`, the `UNUSED` rules for flags that cannot
apply, and `run(options)`, which returns the exit status or None. Whatever loads NumPy is imported
inside the functions, so that help and mistakes in the flags are printed at once.
"""

from importlib import import_module

_NAMES = """
    demo calibrate spell replay models words contacts recheck check delay sources doctor simulate
    evaluate inspect export
"""
COMMANDS = {name: import_module(f"{__name__}.{name}") for name in _NAMES.split()}

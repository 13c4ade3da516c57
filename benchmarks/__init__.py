"""Each module prints some of the figures in docs/benchmarks.md: `python -m benchmarks.NAME`."""

"""Measures of how well methods decode, and how fast people would type."""

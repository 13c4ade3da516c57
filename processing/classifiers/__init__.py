"""Classifiers of epochs. Other libraries may fit them, but each keeps only plain arrays."""

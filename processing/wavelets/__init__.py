"""The wavelet methods of the papers."""

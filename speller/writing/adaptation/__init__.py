"""Learning while in use."""

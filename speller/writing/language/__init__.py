"""What the person is likely to write next."""

"""The `dialog` of a person's settings, its `voice_tab`, and the `controls` in its tables."""

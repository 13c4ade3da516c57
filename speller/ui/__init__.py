"""The windows. Nothing here decides anything: it shows a session, and times its flashes."""

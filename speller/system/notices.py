"""Warnings that stand for as long as their cause does."""

import logging


class Notice:
    """Logs a warning once, and then its end. The window shows it in between."""

    def __init__(self, log: logging.Logger, ending: str) -> None:
        self.text = ""
        self._log = log
        self._ending = ending

    def set(self, text: str) -> None:
        """What is wrong now, or ""."""
        if text != self.text:
            self.text = text
            self._log.warning("%s", text or self._ending, extra={"notice": self, "over": not text})

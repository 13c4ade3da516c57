"""Warnings that stand for as long as their cause does."""

import logging


class Notice:
    """Logs a warning once, and then its end. The window shows it in between."""

    def __init__(self, log: logging.Logger, ending: str) -> None:
        self.text = ""
        self._log = log
        self._ending = ending

    def set(self, text: str, ending: str = "") -> None:
        """What is wrong now, or "". An `ending` is logged in place of the usual one."""
        if text != self.text:
            self.text = text
            words = text or ending or self._ending
            self._log.warning("%s", words, extra={"notice": self, "over": not text})

"""Warnings that stand for as long as their cause does, and news that is no warning."""

import logging

NEWS = {"news": True}  # a record's `extra`: the user should hear of it, but nothing is wrong


class Notice:
    """Logs a warning once, and then its end. The window shows it in between."""

    def __init__(self, log: logging.Logger, ending: str = "") -> None:
        self.text = ""
        self._log = log
        self._ending = ending

    def set(self, text: str, ending: str | None = None) -> None:
        """What is wrong now, or "". An `ending` is logged in place of the usual one."""
        if text != self.text:
            self.text = text
            words = text or (self._ending if ending is None else ending)
            self._log.warning("%s", words, extra={"notice": self, "over": not text})

    def withdraw(self) -> None:
        """What it warned of has been closed, so it goes with no word."""
        self.set("", "")

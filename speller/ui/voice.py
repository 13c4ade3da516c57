"""Speech, through the system's own engine."""

from contextlib import suppress
from typing import Any

from PyQt5.QtCore import QLocale

NO_SPEECH = (
    "No speech engine was found, so words are only shown. "
    "On Linux, install speech-dispatcher and espeak-ng; elsewhere, add a system voice."
)


class Voice:
    """`problem` says why it is silent, or is ""."""

    def __init__(self, language: str = "en") -> None:
        self.engine: Any = None
        with suppress(ImportError):
            from PyQt5.QtTextToSpeech import QTextToSpeech

            self.engine = QTextToSpeech()
            for locale in (QLocale(), QLocale(language)):  # the system's own accent, if it fits
                if locale.name().startswith(language) and locale in self.engine.availableLocales():
                    self.engine.setLocale(locale)
                    break

    @property
    def problem(self) -> str:
        return "" if self.engine and self.engine.state() != self.engine.BackendError else NO_SPEECH

    def say(self, text: str) -> None:
        if not self.problem:
            self.engine.say(text.replace("<", " "))  # some engines read markup

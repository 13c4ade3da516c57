"""What the person says aloud in the room."""

from PyQt5.QtCore import pyqtSignal
from PyQt5.QtWidgets import QFrame

from speller.ui.voice import Voice
from speller.ui.widgets import button, label, row
from speller.writing.settings import Writing

MOST_SHOWN = 400


class Announcer(QFrame):
    """Also a banner, for words that found no voice. With no `writing`, none do."""

    said = pyqtSignal(str)
    _unheard = pyqtSignal(str)

    def __init__(self, writing: Writing | None) -> None:
        super().__init__()
        self.message = label()
        self._unheard.connect(self._display)
        self._voice = Voice(writing, self._unheard.emit) if writing else None
        self.setProperty("role", "banner")
        layout = row((self.message, 1), button("OK", self.hide))
        layout.setContentsMargins(12, 4, 4, 4)
        self.setLayout(layout)
        self.hide()

    def say(self, text: str, volume: float) -> None:
        self.said.emit(text)
        self._voice.say(text, volume) if self._voice else self._display(text)

    def stop(self) -> None:
        if self._voice:
            self._voice.close()

    def _display(self, text: str) -> None:
        self.message.setStyleSheet(f"font-size: {56 if len(text) < 70 else 30}px; font-weight: 600")
        self.message.setText(text if len(text) <= MOST_SHOWN else f"…{text[-MOST_SHOWN:]}")
        self.show()

"""The selections that are said aloud in the room."""

from PyQt5.QtCore import pyqtSignal
from PyQt5.QtWidgets import QFrame

from speller.engine.events import Selected
from speller.engine.layout import Action
from speller.ui.voice import Voice
from speller.ui.widgets import button, label, row
from speller.writing.editing import change, last_line


class Announcer(QFrame):
    """Also a banner, for words that found no voice. With no `language`, none do."""

    said = pyqtSignal(str)
    _unheard = pyqtSignal(str)

    def __init__(self, text: str, language: str) -> None:
        super().__init__()
        self.message = label(role="title")
        self._unheard.connect(self._display)
        self._voice = Voice(language, self._unheard.emit) if language else None
        self._spoken = text
        self.setProperty("role", "banner")
        layout = row((self.message, 1), button("OK", self.hide))
        layout.setContentsMargins(12, 4, 4, 4)
        self.setLayout(layout)
        self.hide()

    def announce(self, selected: Selected) -> None:
        key, text = selected.key, selected.text
        match key and key.action:
            case Action.SAY | Action.PHRASE if key:
                self._say(key.value)
            case Action.SPEAK:  # from the first new word; with nothing new, the whole line again
                new = change(self._spoken, text)[1]
                start = text.rfind(" ", 0, len(text) - len(new)) + 1
                self._say(text[start:] if new.strip() else last_line(text.rstrip()))
        if key and key.action in (Action.SPEAK, Action.PHRASE):
            self._spoken = text

    def stop(self) -> None:
        if self._voice:
            self._voice.close()

    def _say(self, text: str) -> None:
        self.said.emit(text := text.strip())
        (self._voice.say if self._voice else self._display)(text)

    def _display(self, text: str) -> None:
        self.message.setText(text[-80:])
        self.show()

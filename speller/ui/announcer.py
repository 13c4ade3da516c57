"""The selections that are heard in the room: speech, and the call for help."""

import logging

from PyQt5.QtCore import pyqtSignal
from PyQt5.QtWidgets import QFrame

from speller.engine.events import Selected
from speller.engine.layout import Action
from speller.ui.alarm import Alarm
from speller.ui.voice import Voice
from speller.ui.widgets import button, label, row
from speller.writing.editing import change, last_line

log = logging.getLogger(__name__)

CALLING = "CALLING FOR HELP"


class Announcer(QFrame):
    """Also a banner: for a call until it is answered, and for words that found no voice."""

    said = pyqtSignal(str)

    def __init__(self, text: str, voice: Voice | None) -> None:
        super().__init__()
        self.alarm = Alarm()
        self.message = label(role="title")
        self.answer = button("I am &here", self.dismiss)
        self.voice = voice
        self._spoken = text
        self.setProperty("role", "banner")
        layout = row((self.message, 1), self.answer)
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
            case Action.ALARM:
                self._display(CALLING)
                if not self.alarm.sound():
                    log.warning("The alarm has no loudspeaker: check the sound output.")
        if key and key.action in (Action.SPEAK, Action.PHRASE):
            self._spoken = text

    def dismiss(self) -> None:
        self.alarm.silence()
        self.message.clear()
        self.hide()

    def stop(self) -> None:
        self.alarm.silence()
        if self.voice:
            self.voice.close()

    def _say(self, text: str) -> None:
        self.said.emit(text := text.strip())
        if self.voice and not self.voice.silent:
            self.voice.say(text)
        elif self.message.text() != CALLING:
            self._display(text[-80:])

    def _display(self, text: str) -> None:
        self.message.setText(text)
        self.show()

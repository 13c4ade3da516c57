"""A call, seen and heard until someone answers."""

import math
import time

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtWidgets import QApplication, QFrame

from speller.audio.alarm import Alarm
from speller.audio.voice import Voice, VoiceSettings
from speller.languages import NONE, translate
from speller.live.watch import Call
from speller.ui.widgets.basics import STRETCH, button, column, label, restyle, row

SAY_EVERY_S = 15.0


class CallScreen(QFrame):
    """Red with two tones for the person's own call; amber with beeps for the speller's."""

    answered = pyqtSignal()
    _alarm_failed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.call: Call | None = None
        self.alarm = Alarm(self._alarm_failed.emit)
        self._alarm_failed.connect(QApplication.beep)
        self.title, self.words = label(role="alarm"), label(role="title")
        self.answer = button("", self.answered.emit, "answer")
        self._voice: Voice | None = None
        self._said_s = -math.inf
        for text in (self.title, self.words):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        layout = column(
            STRETCH, self.title, self.words, row(STRETCH, self.answer, STRETCH), STRETCH
        )
        layout.setContentsMargins(24, 12, 24, 12)
        self.setLayout(layout)
        self.hide()

    def present(self, call: Call | None) -> None:
        """To be called several times a second."""
        if call != self.call:
            self.call = call
            self.setVisible(call is not None)
            self.alarm.play("" if call is None else "own" if call.own else "help")
            if call:
                self.title.setText(translate("PLEASE COME" if call.own else "HELP", call.language))
                self.answer.setText(translate("I am &here", call.language))
                self.words.setText(call.words[:300])
                restyle(self, "own call" if call.own else "call")
        if not (call and call.own):
            self._hush()
        elif time.monotonic() - self._said_s > SAY_EVERY_S:
            self._voice = self._voice or Voice(VoiceSettings(call.language))
            self._said_s = time.monotonic()
            words = call.words.partition(":")[0] if call.language in ("en", NONE) else call.plea
            self._voice.say(f"{self.title.text().capitalize()}. {words}")

    def _hush(self) -> None:
        if self._voice:
            self._voice.close()
            self._voice, self._said_s = None, -math.inf

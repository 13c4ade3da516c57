"""Tests the alarm and the voice before spelling."""

import threading
from contextlib import suppress

from PyQt5.QtCore import pyqtSignal
from PyQt5.QtWidgets import QWidget

from speller.audio import sound_check
from speller.audio.voice import VoiceSettings
from speller.ui.widgets.basics import button, label, row, tell

READY = "The alarm and the voice are ready. Test whether they are loud enough."


class SoundPanel(QWidget):
    """Shows the result of each check. While someone spells, the watchdog and the voice warn."""

    _checked = pyqtSignal(list)

    def __init__(self) -> None:
        super().__init__()
        self.status = label(role="note")
        self.test = button("Test the so&und", lambda: self.check(self._voice, aloud=True))
        self.has_problem = False
        self._voice = VoiceSettings()
        self._checked.connect(self._show)
        self.setLayout(row((self.status, 1), self.test))

    def check(self, voice: VoiceSettings, *, aloud: bool = False) -> None:
        def work() -> None:
            problems = sound_check.problems(voice, aloud=aloud)
            with suppress(RuntimeError):  # the window has gone
                self._checked.emit(problems)

        self._voice = voice
        tell(
            self.status,
            "Listen: two alarms, and then the voice…" if aloud else "Checking the sound…",
        )
        self.test.setEnabled(False)
        threading.Thread(target=work, name="sound check", daemon=True).start()

    def _show(self, problems: list[str]) -> None:
        self.has_problem = bool(problems)
        self.test.setEnabled(True)
        tell(self.status, "\n".join(problems) or READY, failed=bool(problems))

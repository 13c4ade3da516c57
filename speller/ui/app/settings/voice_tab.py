"""The tab in which the carer chooses a voice, sets its speed and hears it."""

import threading
from collections.abc import Callable
from contextlib import suppress

from PyQt5.QtCore import pyqtSignal
from PyQt5.QtWidgets import QWidget

from speller.audio import piper_voices, sound_check
from speller.audio.voice import VoiceSettings
from speller.errors import SpellerError
from speller.languages import codes, load_language
from speller.ui.app.settings import controls
from speller.ui.widgets.basics import button, column, label, row
from speller.writing.settings import Writing


class VoiceTab(QWidget):
    """`chosen` returns the voice as it stands in the dialog, saved or not."""

    _told = pyqtSignal(str, bool)

    def __init__(self, writing: Writing, chosen: Callable[[], VoiceSettings]) -> None:
        super().__init__()
        languages = map(load_language, sorted(codes(), key=lambda code: code != writing.language))
        named = {v: f"{own.name}: {piper_voices.title(v)}" for own in languages for v in own.voices}
        self.rows: controls.Rows = {
            "voice": (
                "Voice",
                controls.file_choice({"": "The system's", **named}, writing.voice, "*.onnx"),
                f"A natural voice is downloaded once ({piper_voices.DOWNLOAD}) and works offline.",
            ),
            "voice_speed": (
                "Speed",
                controls.number(writing.voice_speed, 0.5, 2, 0.1),
                "1 is its usual speed.",
            ),
            "volume": (
                "Volume",
                controls.number(writing.volume, 0.2, 1, 0.2),
                "The person can change it too. The alarm is always loud.",
            ),
        }
        self._chosen = chosen
        self.status = label(role="note")
        self.hear = button("&Hear it", self._hear)
        self._told.connect(self._show)
        self.setLayout(column(controls.grid(self.rows, row((self.status, 1), self.hear))))

    def _hear(self) -> None:
        def tell(text: str, done: bool = False) -> None:
            with suppress(RuntimeError):  # the dialog has gone
                self._told.emit(text, done)

        def work() -> None:
            try:
                piper_voices.prepare(
                    voice.piper_voice, lambda share: tell(f"Downloading… {share:.0%}")
                )
                tell("Listen…")
                problem = sound_check.speech_problem(voice, aloud=True)
                tell(problem or "That was the voice.", True)
            except SpellerError as error:
                tell(str(error), True)

        voice = self._chosen()
        self._show("One moment…", False)
        threading.Thread(target=work, name="voice test", daemon=True).start()

    def _show(self, text: str, done: bool) -> None:
        self.status.setText(text)
        self.hear.setEnabled(done)

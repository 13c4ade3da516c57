"""Speech, from a process of its own: a system's engine can block its caller for ever."""

import logging
import sys

from PyQt5.QtCore import QObject, QProcess, QTimer

from speller.ui import speech

log = logging.getLogger(__name__)

PATIENCE_MS = 10_000


class Voice(QObject):
    """Warns once if the engine is missing or stops answering, and is `silent` from then on."""

    def __init__(self, language: str) -> None:
        super().__init__()
        self.silent = False
        self._patience = QTimer(self)
        self._patience.setSingleShot(True)
        self._patience.timeout.connect(self._give_up)
        self._process = QProcess(self)
        self._process.setStandardErrorFile(QProcess.nullDevice())
        self._process.readyReadStandardOutput.connect(self._hear)
        self._process.finished.connect(self._give_up)
        self._process.start(sys.executable, ["-m", speech.__name__, language])
        self._patience.start(PATIENCE_MS)

    def say(self, text: str) -> None:
        if not self.silent:
            self._process.write(" ".join(text.split()).encode() + b"\n")
            self._patience.start(PATIENCE_MS)

    def close(self) -> None:
        self.silent = True
        self._patience.stop()
        self._process.kill()
        self._process.waitForFinished()

    def _hear(self) -> None:
        self._process.readAllStandardOutput()
        self._patience.stop()

    def _give_up(self) -> None:
        if not self.silent:
            self.close()
            log.warning("%s", speech.NO_SPEECH)

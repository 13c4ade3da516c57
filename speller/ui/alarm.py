"""Keeps a siren sounding, and the system's bell with it."""

import logging
import sys

from PyQt5.QtCore import QObject, QProcess, QTimer
from PyQt5.QtWidgets import QApplication

from speller.system.notices import Notice
from speller.ui import siren

log = logging.getLogger(__name__)

RETRY_MS = 1000


class Alarm(QObject):
    """A siren that fails is started again for as long as the call lasts."""

    def __init__(self) -> None:
        super().__init__()
        self.tune = ""
        self._notice = Notice(log, "The alarm is no longer needed.")
        self._siren = QProcess(self)
        self._retry = QTimer(self)
        self._retry.timeout.connect(self._keep_up)

    def play(self, tune: str) -> None:
        """One of the siren's tunes, or "" for silence."""
        if tune == self.tune:
            return
        self.tune = tune
        self._retry.stop()
        self._siren.kill()
        self._siren.waitForFinished()
        self._notice.set("")
        if tune:
            self._retry.start(RETRY_MS)
            self._keep_up()

    def _keep_up(self) -> None:
        if self._siren.state() == QProcess.ProcessState.NotRunning:
            errors = self._siren.readAllStandardError().data() if self._siren.isOpen() else b""
            if said := errors.decode(errors="replace").strip():
                self._notice.set(f"The alarm cannot be heard. {said.splitlines()[-1]}")
                QApplication.beep()
            self._siren.start(sys.executable, ["-m", siren.__name__, self.tune, "0"])

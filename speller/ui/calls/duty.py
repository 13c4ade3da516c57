"""What is kept up while a person relies on the window: a sentinel, and a screen that stays on."""

from contextlib import suppress

from PyQt5.QtCore import QProcess
from PyQt5.QtGui import QGuiApplication

from speller.live.watch import Watch
from speller.system.keep_awake import KeepAwake
from speller.ui.calls import sentinel


class Duty:
    def __init__(self, watch: Watch) -> None:
        self._watch = watch
        self._awake = KeepAwake()
        self._sentinel = QProcess()
        self._sentinel.setStandardOutputFile(QProcess.nullDevice())
        self._sentinel.setStandardErrorFile(QProcess.nullDevice())
        seen = QGuiApplication.platformName() != "offscreen"
        self._presence = sentinel.presence(watch.folder) if watch.folder and seen else None

    def beat(self) -> None:
        watch = self._watch
        if not (self._presence and watch.folder):
            return
        with suppress(OSError):  # an old sentinel may be trying it at this moment
            if not self._presence.is_locked:
                self._presence.acquire()
        if self._sentinel.state() == QProcess.ProcessState.NotRunning:
            program, *arguments = sentinel.command(
                watch.name, watch.folder, watch.cut_off_s, watch.language
            )
            self._sentinel.start(program, arguments)
        self._sentinel.write(sentinel.HELP if watch.help_call.is_open else b"\n")

    def close(self) -> None:
        self._awake.close()
        self._sentinel.kill()
        self._sentinel.waitForFinished()
        if self._presence:
            self._presence.release()

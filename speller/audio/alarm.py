"""Keeps an alarm sounding."""

import logging
import subprocess
import sys
import threading
from collections.abc import Callable

from speller.system.notices import Notice

log = logging.getLogger(__name__)

RETRY_S = 1.0


def alarm_arguments(tune: str, least_s: float = 0.0) -> list[str]:
    """Python's arguments for the process that plays a tune, until its input ends."""
    return ["-m", "speller.audio.alarm_process", tune, str(least_s)]


class Alarm:
    """Starts the alarm's process again each second after it fails, and calls `on_failure` then.

    `on_failure` is called on another thread.
    """

    def __init__(self, on_failure: Callable[[], object] = lambda: None) -> None:
        self.tune = ""
        self._on_failure = on_failure
        self._notice = Notice(log, "The alarm is no longer needed.")
        self._stopping = threading.Event()
        self._thread: threading.Thread | None = None

    def play(self, tune: str) -> None:
        """Play one of `alarm_process.TUNES`, or with "" fall silent."""
        if tune == self.tune:
            return
        self.tune = tune
        if self._thread:
            self._stopping.set()
            self._thread.join()
            self._stopping.clear()
            self._thread = None
        self._notice.set("")
        if tune:
            self._thread = threading.Thread(target=self._keep_playing, args=(tune,), daemon=True)
            self._thread.start()

    def _keep_playing(self, tune: str) -> None:
        while not self._stopping.is_set():
            try:
                failure = self._play_once(tune)
            except OSError as error:
                failure = str(error)
                self._stopping.wait(RETRY_S)
            if not self._stopping.is_set():
                self._notice.set(f"The alarm cannot be heard. {failure}".strip())
                self._on_failure()

    def _play_once(self, tune: str) -> str:
        """Returns the cause of failure that the process printed, if any."""
        command, pipe = [sys.executable, *alarm_arguments(tune)], subprocess.PIPE
        with subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL
        ) as process:
            while not self._stopping.wait(RETRY_S) and process.poll() is None:
                pass
            process.kill()
            return process.communicate()[0].decode(errors="replace").strip()

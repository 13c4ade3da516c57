"""Keeps an alarm sounding."""

import subprocess
import sys
import threading
import time
from typing import IO

RETRY_S = 1.0
LOADING_S = 8.0  # for a new process to start playing
STALLED_S = 3.0  # after which one that has been playing is replaced
STALLED = "The sound output does not answer."


def alarm_arguments(tune: str, least_s: float = 0.0, *, turn_up: bool = False) -> list[str]:
    """Python's arguments for the process that plays a tune, until its input ends."""
    return ["-m", "speller.audio.alarm_process", tune, str(least_s), str(turn_up)]


class Alarm:
    """Starts the alarm's process again whenever it fails or stalls.

    With `turns_up`, each start turns up an output that is muted.

    Attributes
    ----------
    problem
        Why the last tune could not be heard, or "".
    """

    def __init__(self, *, turns_up: bool = False) -> None:
        self.tune = self.problem = ""
        self._turns_up = turns_up
        self._limit_s = 0.0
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
        if tune:
            self._thread = threading.Thread(target=self._keep_playing, args=(tune,), daemon=True)
            self._thread.start()

    def _keep_playing(self, tune: str) -> None:
        while not self._stopping.is_set():
            try:
                self._play_once(tune)
            except OSError as error:
                self.problem = str(error)
                self._stopping.wait(RETRY_S)

    def _play_once(self, tune: str) -> None:
        command = [sys.executable, *alarm_arguments(tune, turn_up=self._turns_up)]
        pipe, self._limit_s = subprocess.PIPE, time.monotonic() + LOADING_S
        with subprocess.Popen(
            command, stdin=pipe, stdout=pipe, stderr=subprocess.DEVNULL
        ) as process:
            listener = threading.Thread(target=self._listen, args=(process.stdout,), daemon=True)
            listener.start()
            while not self._stopping.wait(RETRY_S) and process.poll() is None:
                if time.monotonic() > self._limit_s:
                    self.problem = STALLED
                    break
            process.kill()
            listener.join()

    def _listen(self, lines: IO[bytes]) -> None:
        for line in lines:
            self.problem = line.decode(errors="replace").strip()
            self._limit_s = time.monotonic() + STALLED_S

"""The processes that the watchdog starts: the speller again, and the window of a call."""

import os
import subprocess
from collections.abc import Sequence
from contextlib import suppress

import psutil

from speller.safety.protocol import ADDRESS_VARIABLE, Address

FIRST_WAIT_S, LONGEST_WAIT_S = 0.5, 15.0  # between an end and the next start
LASTED_S = 60.0  # after which a process has run well, and the wait is short again
LOADING = 4  # a new process has so many times `frozen_s` to be heard from


class KeptProcess:
    """One process, which may have been started by another. It is replaced if it dies or freezes.

    It counts as frozen once it has not been heard from for `frozen_s`.

    Attributes
    ----------
    heard_s
        When it last showed that it works; 0 until then.
    has_run
        Whether there has ever been a process.
    status
        The exit status of the last one that was started here.
    """

    def __init__(self, address: Address, frozen_s: float) -> None:
        self.heard_s = 0.0
        self.has_run = False
        self.status = 0
        self._environment = {**os.environ, ADDRESS_VARIABLE: str(address)}
        self._frozen_s = frozen_s
        self._process: psutil.Process | None = None
        self._child: subprocess.Popen[bytes] | None = None
        self._started_s = self._due_s = 0.0
        self._wait_s = FIRST_WAIT_S

    @property
    def pid(self) -> int | None:
        return self._process.pid if self._process else None

    @property
    def is_our_child(self) -> bool:
        return self.is_alive and self._child is not None

    @property
    def is_alive(self) -> bool:
        if self._child and self._child.poll() is not None:
            self.status, self._child = self._child.returncode, None
        try:
            process = self._process
            return bool(process and process.is_running() and process.status() != "zombie")
        except psutil.Error:
            return False

    def adopt(self, pid: int) -> None:
        with suppress(psutil.Error):
            self._process, self.has_run = psutil.Process(pid), True

    def forget(self) -> None:
        """Count another's process as ended, and never kill it."""
        if not self._child:
            self._process = None

    def keep(self, command: Sequence[str], now_s: float, **variables: str) -> bool:
        """Have the process running. Returns whether one has been started just now.

        `variables` join a new one's environment.
        """
        if self.is_alive:
            self.kill_if_frozen(now_s)
            self._due_s = now_s + self._wait_s
            return False
        if now_s < self._due_s:
            return False
        lasted = now_s - self._started_s > LASTED_S
        self._wait_s = FIRST_WAIT_S if lasted else min(2 * self._wait_s, LONGEST_WAIT_S)
        self._started_s, self._due_s, self.heard_s = now_s, now_s + self._wait_s, 0.0
        environment = self._environment | variables
        try:
            self._child = subprocess.Popen(command, stdin=subprocess.DEVNULL, env=environment)
        except OSError:  # such as too little memory, which may pass
            return False
        self.adopt(self._child.pid)
        return True

    def kill_if_frozen(self, now_s: float) -> None:
        heard_s = self.heard_s or self._started_s + (LOADING - 1) * self._frozen_s
        if now_s > heard_s + self._frozen_s:
            self.kill()

    def kill(self) -> None:
        with suppress(psutil.Error):
            if self._process:
                self._process.kill()

    def dismiss(self) -> None:
        """End it, and let the next one start with no wait."""
        if self.is_alive:
            self.kill()
        self._started_s = self._due_s = 0.0

    def terminate(self) -> None:
        if self._child:
            self._child.terminate()

"""Speech, from a process of its own: a system's engine can block its caller for ever."""

import logging
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

from speller.system.aside import Aside
from speller.system.notices import Notice

log = logging.getLogger(__name__)

PATIENCE_S = 10.0
NO_SPEECH = (
    "No speech engine answers, so words are only shown. Check the sound output. "
    "On Linux, install speech-dispatcher and espeak-ng; elsewhere, add a system voice."
)


class Voice:
    """Words that find no engine go to `unheard`, on another thread. The next get a new engine."""

    def __init__(self, language: str, unheard: Callable[[str], object] = len) -> None:
        self._command = [sys.executable, "-m", "speller.ui.speech", language]
        self._unheard = unheard
        self._notice = Notice(log, "Speech works again.")
        self._process: subprocess.Popen[bytes] | None = None
        self._closed = False
        self._changing = threading.Lock()
        self._aside = Aside(self._speak, "Speech")
        self._aside("")  # so that the engine is ready, or missed, before the first words

    def say(self, text: str) -> None:
        self._aside(" ".join(text.split()))

    def close(self) -> None:
        with self._changing:
            self._closed = True
        self._kill()
        self._aside.close()
        self._clear_away()

    def _speak(self, text: str) -> None:
        died = self._process and self._process.poll() is not None
        if died:
            self._clear_away()
        heard = (self._process or self._start()) and (not text or self._answers(f"{text}\n"))
        if self._closed:
            return
        self._notice.set("" if heard else NO_SPEECH)
        if not heard:
            self._clear_away()
            if text:
                self._unheard(text)

    def _start(self) -> bool:
        with self._changing:
            if self._closed:
                return False
            self._process = subprocess.Popen(
                self._command,
                0,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.DEVNULL,
            )
        return self._answers("")

    def _answers(self, line: str) -> bool:
        assert self._process and self._process.stdin and self._process.stdout
        (impatience := threading.Timer(PATIENCE_S, self._kill)).start()
        try:
            self._process.stdin.write(line.encode())
            return bool(self._process.stdout.readline())
        except OSError:
            return False
        finally:
            impatience.cancel()

    def _kill(self) -> None:
        if process := self._process:
            process.kill()

    def _clear_away(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:
                process.kill()

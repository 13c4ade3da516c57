"""Speech, from a process of its own: a system's engine can block its caller for ever."""

import logging
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress

from speller.errors import SpellerError
from speller.system import voices
from speller.system.aside import Aside
from speller.system.notices import Notice
from speller.writing.settings import Writing

log = logging.getLogger(__name__)

PATIENCE_S = 15.0
FALLBACK = "The natural voice cannot speak, so the system's is used"
NO_SPEECH = (
    "No speech engine answers, so words are only shown. Check the sound output. "
    "On Linux, install speech-dispatcher and espeak-ng; elsewhere, add a system voice."
)


def system_engine(writing: Writing) -> list[str]:
    """Python's arguments."""
    return ["-m", "speller.ui.speech", writing.language, str(writing.voice_speed)]


def natural_engine(writing: Writing) -> list[str]:
    file = voices.model_file(writing.voice)
    return ["-m", "speller.ui.natural_speech", str(file), str(writing.voice_speed)]


class Voice:
    """The person's natural voice, or else the system's.

    Words that find no engine go to `unheard`, on another thread. The next get a new engine.
    """

    def __init__(self, writing: Writing, unheard: Callable[[str], object] = len) -> None:
        self._engines = [system_engine(writing)]
        try:
            self._engines[:0] = [natural_engine(writing)] if writing.voice else []
        except SpellerError as error:
            log.warning("%s: %s.", FALLBACK, error)
        self._engine: list[str] = []
        self._unheard = unheard
        self._notice = Notice(log, "Speech works again.")
        self._process: subprocess.Popen[bytes] | None = None
        self._closed = False
        self._changing = threading.Lock()
        self._aside = Aside(self._speak, "Speech")
        self._aside(("", 0.0))  # so that the engine is ready, or missed, before the first words

    def say(self, text: str, volume: float = 1.0) -> None:
        self._aside((" ".join(text.split()), volume))

    def close(self) -> None:
        with self._changing:
            self._closed = True
        self._kill()
        self._aside.close()
        self._clear_away()

    def _speak(self, words: tuple[str, float]) -> None:
        text, volume = words
        for engine in self._engines:
            if self._engine != engine or (self._process and self._process.poll() is not None):
                self._clear_away()
            ready = self._process or self._start(engine)
            if ready and (not text or self._answers(f"{volume} {text}\n")):
                self._notice.set("" if engine == self._engines[0] else f"{FALLBACK}.")
                return
            if self._closed:
                return
            self._clear_away()
        self._notice.set(NO_SPEECH)
        if text:
            self._unheard(text)

    def _start(self, engine: list[str]) -> bool:
        with self._changing:
            if self._closed:
                return False
            self._engine = engine
            self._process = subprocess.Popen(
                [sys.executable, *engine],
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

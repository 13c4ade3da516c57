"""Speaks text through another process, since a speech engine can block its caller for ever."""

import logging
import subprocess
import sys
import threading
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass

from speller.audio import piper_voices
from speller.errors import SpellerError
from speller.system.notices import Notice
from speller.system.side_jobs import SideJob

log = logging.getLogger(__name__)

TIMEOUT_S = 15.0
FALLBACK = "The natural voice cannot speak, so the system's is used"
NO_SPEECH = (
    "No speech engine answers, so words are only shown. Check the sound output. "
    "On Linux, install speech-dispatcher and espeak-ng; elsewhere, add a system voice."
)


@dataclass(frozen=True)
class VoiceSettings:
    """`piper_voice` is a Piper voice's name or file, or "" for the system's voice."""

    language: str = "en"
    piper_voice: str = ""
    speed: float = 1.0
    volume: float = 0.8


def system_engine(settings: VoiceSettings) -> list[str]:
    """Python's arguments for the process that speaks with the system's voice."""
    return ["-m", "speller.audio.system_voice_process", settings.language, str(settings.speed)]


def piper_engine(settings: VoiceSettings) -> list[str]:
    """Python's arguments for the process that speaks with the Piper voice."""
    file = piper_voices.model_file(settings.piper_voice)
    return ["-m", "speller.audio.piper_process", str(file), str(settings.speed)]


class Voice:
    """Speaks with the Piper voice if there is one and it works, and else with the system's.

    A text that no engine could speak is passed to `unheard`, on another thread; and "" for one
    that was spoken. An engine that has failed or timed out is started again for the next text.
    """

    def __init__(self, settings: VoiceSettings, unheard: Callable[[str], object] = len) -> None:
        self._engines = [system_engine(settings)]
        try:
            self._engines[:0] = [piper_engine(settings)] if settings.piper_voice else []
        except SpellerError as error:
            log.warning("%s: %s.", FALLBACK, error)
        self._engine: list[str] = []
        self._unheard = unheard
        self._notice = Notice(log, "Speech works again.")
        self._process: subprocess.Popen[bytes] | None = None
        self._closed = False
        self._starting = threading.Lock()
        self._side_job = SideJob(self._speak, "Speech")
        self._side_job(("", 0.0))  # so that the engine is ready, or missed, before the first words

    def say(self, text: str, volume: float = 1.0) -> None:
        self._side_job((" ".join(text.split()), volume))

    def close(self) -> None:
        with self._starting:
            self._closed = True
        self._kill()
        self._side_job.close()
        self._end_process()
        self._notice.withdraw()

    def _speak(self, words: tuple[str, float]) -> None:
        text, volume = words
        for engine in self._engines:
            if self._engine != engine or (self._process and self._process.poll() is not None):
                self._end_process()
            ready = self._process or self._start(engine)
            if ready and (not text or self._send(f"{volume} {text}\n")):
                self._notice.set("" if engine == self._engines[0] else f"{FALLBACK}.")
                self._unheard("")
                return
            if self._closed:
                return
            self._end_process()
        self._notice.set(NO_SPEECH)
        if text:
            self._unheard(text)

    def _start(self, engine: list[str]) -> bool:
        with self._starting:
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
        return self._send("")

    def _send(self, line: str) -> bool:
        """Write a line to the process. Returns whether it answered within `TIMEOUT_S`."""
        assert self._process and self._process.stdin and self._process.stdout
        (timeout := threading.Timer(TIMEOUT_S, self._kill)).start()
        try:
            self._process.stdin.write(line.encode())
            return bool(self._process.stdout.readline())
        except OSError:
            return False
        finally:
            timeout.cancel()

    def _kill(self) -> None:
        if process := self._process:
            process.kill()

    def _end_process(self) -> None:
        process, self._process = self._process, None
        if process:
            with suppress(OSError), process:
                process.kill()

"""The alarm and the spoken words of a call, and whether they could be heard."""

import math
import threading
from contextlib import suppress

from speller.audio import sound_check
from speller.audio.alarm import Alarm
from speller.audio.voice import Voice, VoiceSettings
from speller.safety.calls import Call

SAY_EVERY_S = 15.0
CHECK_EVERY_S = 20.0


class Sounding:
    """Two tones for HELP. Beeps, and the cause in words, for PLEASE COME. A bell for the chime.

    With `insists`, the output is checked between calls, and a call turns it up if it is muted.
    """

    def __init__(self, *, insists: bool) -> None:
        self._alarm = Alarm(turns_up=insists)
        self._voice: Voice | None = None
        self._said_s = -math.inf
        self._found = ""
        self._closing = threading.Event()
        if insists:
            threading.Thread(target=self._keep_checking, daemon=True).start()

    @property
    def problem(self) -> str:
        """Why the alarm is not heard or would not be, or ""."""
        return self._alarm.problem if self._alarm.tune else self._found

    def follow(self, call: Call | None, now_s: float) -> None:
        if self._alarm.tune and not call:
            self._found = self._alarm.problem
        self._alarm.play(_tune(call) if call else "")
        if not (call and call.own):
            self._hush()
        elif now_s - self._said_s > SAY_EVERY_S:
            self._voice, self._said_s = self._voice or Voice(VoiceSettings(call.language)), now_s
            self._voice.say(f"{call.title.capitalize()}. {call.words}")

    def close(self) -> None:
        self._closing.set()
        self.follow(None, 0)

    def _hush(self) -> None:
        if self._voice:
            self._voice.close()
            self._voice, self._said_s = None, -math.inf

    def _keep_checking(self) -> None:
        while not self._closing.is_set():
            if not self._alarm.tune:
                with suppress(OSError):  # such as a full disk, which the alarm does not need
                    self._found = sound_check.alarm_problem()
            self._closing.wait(CHECK_EVERY_S)


def _tune(call: Call) -> str:
    return "chime" if call.is_chime else "own" if call.own else "help"

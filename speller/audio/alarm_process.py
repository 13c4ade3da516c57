"""The process that plays one of `TUNES`, for at least some seconds and until its input ends.

A new process finds a sound server that has come back, and a server that hangs stops only this one.
For as long as the output takes samples it prints lines, which are empty unless the sound is muted.
"""

import math
import os
import sys
import threading
from array import array

from PyQt5.QtCore import QCoreApplication, QElapsedTimer, QTimer

from speller.audio.loudspeaker import FEED_MS, NO_OUTPUT, Loudspeaker
from speller.audio.volume import MUTED, is_muted
from speller.errors import SpellerError

RATE_HZ = 44_100
TELL_EVERY_S = 0.5

# Tones in hertz, with their seconds.
TUNES = {
    "help": [(880, 0.5), (660, 0.5)],
    "own": [(1320, 0.15), (0, 0.1)] * 3 + [(0, 1.25)],
    "chime": [(784, 0.7), (523, 1.3), (0, 18.0)],
    "silent": [(0, 1.0)],
}


def samples(tune: str) -> bytes:
    """The tune once through, as 16-bit samples."""
    level, levels = _bell if tune == "chime" else _square, array("h")
    for tone_hz, seconds in TUNES[tune]:
        count = round(seconds * RATE_HZ)
        sounded = (round(32_000 * level(tone_hz, n / RATE_HZ)) for n in range(count))
        levels.extend(sounded if tone_hz else [0] * count)
    return levels.tobytes()


def _square(tone_hz: float, time_s: float) -> float:
    """At full scale, since that carries furthest."""
    return math.copysign(1, math.sin(2 * math.pi * tone_hz * time_s))


def _bell(tone_hz: float, time_s: float) -> float:
    return 0.5 * math.exp(-4 * time_s) * math.sin(2 * math.pi * tone_hz * time_s)


def sound(tune: str, least_s: float, turn_up: bool) -> str | None:
    """Play the tune. Returns the cause if it could not be played, or could not be heard."""
    application = QCoreApplication([])
    try:
        loudspeaker = Loudspeaker(RATE_HZ)
    except SpellerError as error:
        return str(error)
    once, clock, muted, told_s = samples(tune), QElapsedTimer(), threading.Event(), -math.inf
    listening = threading.Thread(target=os.read, args=(0, 1), daemon=True)

    def ask() -> None:
        if is_muted(turn_up=turn_up):
            muted.set()

    def feed() -> None:
        nonlocal told_s
        loudspeaker.waiting.extend(once if len(loudspeaker.waiting) < len(once) else b"")
        waiting, now_s = len(loudspeaker.waiting), clock.elapsed() / 1000
        if not loudspeaker.feed():
            application.exit(1)
        elif not (listening.is_alive() or asking.is_alive()) and now_s > least_s:
            application.exit(0)
        elif len(loudspeaker.waiting) < waiting and now_s - told_s > TELL_EVERY_S:
            told_s = now_s
            print(MUTED if muted.is_set() else "", flush=True)

    timer = QTimer()
    timer.timeout.connect(feed)
    timer.start(FEED_MS)
    clock.start()
    listening.start()
    (asking := threading.Thread(target=ask, daemon=True)).start()
    return NO_OUTPUT if application.exec() else MUTED if muted.is_set() else None


if __name__ == "__main__":
    if failure := sound(sys.argv[1], float(sys.argv[2]), sys.argv[3] == "True"):
        print(failure, flush=True)  # for `Alarm`, which cannot drain a library's chatter on stderr
    sys.exit(failure)

"""The process that sounds an alarm: `help`, `own` or `silent`, until its input ends.

A new one finds a sound server that has come back, and a sound server that hangs stops only this.
"""

import math
import os
import sys
import threading
from array import array

from speller.system.display import SOUND_PACKAGE

RATE_HZ = 44_100
NO_OUTPUT = "There is no sound output: check the loudspeaker, and the system's sound settings."

# Tones in hertz, with their seconds. Square waves carry furthest.
TUNES = {
    "help": [(880, 0.5), (660, 0.5)],
    "own": [(1320, 0.15), (0, 0.1)] * 3 + [(0, 1.25)],
    "silent": [(0, 1.0)],
}


def samples(tune: str) -> bytes:
    """Once through at full scale, in 16 bits."""
    levels = (
        int(math.copysign(32_000, math.sin(2 * math.pi * tone_hz * n / RATE_HZ))) if tone_hz else 0
        for tone_hz, seconds in TUNES[tune]
        for n in range(round(seconds * RATE_HZ))
    )
    return array("h", levels).tobytes()


def sound(tune: str, least_s: float) -> str | None:
    """Returns what went wrong, if anything did."""
    try:
        from PyQt5.QtCore import QCoreApplication, QElapsedTimer, QTimer
        from PyQt5.QtMultimedia import QAudio, QAudioDeviceInfo, QAudioFormat, QAudioOutput
    except ImportError as error:
        remedy = f": apt install {SOUND_PACKAGE}" if sys.platform == "linux" else ""
        return f"The alarm lacks a system library ({error}){remedy}"
    application = QCoreApplication([])
    if QAudioDeviceInfo.defaultOutputDevice().isNull():
        return NO_OUTPUT
    form = QAudioFormat()
    form.setCodec("audio/pcm")
    form.setSampleRate(RATE_HZ)
    form.setChannelCount(1)
    form.setSampleSize(16)
    form.setSampleType(QAudioFormat.SignedInt)
    output, once, waiting = QAudioOutput(form), samples(tune), bytearray()
    device, clock = output.start(), QElapsedTimer()
    listening = threading.Thread(target=os.read, args=(0, 1), daemon=True)

    def feed() -> None:
        if not device or output.state() == QAudio.State.StoppedState:
            application.exit(1)
        elif not listening.is_alive() and clock.elapsed() > 1000 * least_s:
            application.exit(0)
        else:
            waiting.extend(once if len(waiting) < len(once) else b"")
            del waiting[: max(0, device.write(bytes(waiting[: output.bytesFree() // 2 * 2])))]

    timer = QTimer()
    timer.timeout.connect(feed)
    timer.start(20)
    clock.start()
    listening.start()
    return NO_OUTPUT if application.exec() else None


if __name__ == "__main__":
    sys.exit(sound(sys.argv[1], float(sys.argv[2])))

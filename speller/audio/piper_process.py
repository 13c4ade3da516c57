"""The process that speaks with a Piper voice, given its file and a speed.

Its input and output are those of `system_voice_process`.
"""

import os
import re
import sys
import threading
import time

from PyQt5.QtCore import QCoreApplication, QTimer

from speller.audio.loudspeaker import FEED_MS, NO_OUTPUT, Loudspeaker
from speller.errors import SpellerError

DRAINING_S = 0.5
# A clause is synthesised whole before it sounds, so it is cut after twelve words.
_CLAUSE = re.compile(r"(?:\S*[^\s.,?!:;]\s+){0,11}\S+")


def serve(file: str, speed: float) -> str | None:
    """Speak each line of the input. Returns the cause if there is no sound output."""
    os.environ["ORT_DISABLE_TELEMETRY"] = "1"
    import onnxruntime
    from piper import PiperVoice, SynthesisConfig

    onnxruntime.disable_telemetry_events()
    application, voice = QCoreApplication([]), PiperVoice.load(file)
    list(voice.synthesize("a"))  # the first is slow
    try:
        loudspeaker = Loudspeaker(voice.config.sample_rate)
    except SpellerError as error:
        return str(error)

    def speak() -> None:
        for line in sys.stdin.buffer:
            volume, _, text = line.decode().partition(" ")
            length = voice.config.length_scale / speed
            manner = SynthesisConfig(length_scale=length, volume=float(volume) ** 2)
            for number, clause in enumerate(_CLAUSE.findall(text.replace("[", "(")) or [""]):
                for chunk in voice.synthesize(clause, manner):  # to Piper, [[ begins phonemes
                    loudspeaker.waiting.extend(chunk.audio_int16_bytes)
                if number == 0:
                    print(flush=True)
        while loudspeaker.waiting:
            time.sleep(FEED_MS / 1000)
        time.sleep(DRAINING_S)

    def feed() -> None:
        if not (works := loudspeaker.feed()) or not speaking.is_alive():
            application.exit(not works)

    (speaking := threading.Thread(target=speak, daemon=True)).start()
    timer = QTimer()
    timer.timeout.connect(feed)
    timer.start(FEED_MS)
    print(flush=True)
    return NO_OUTPUT if application.exec() else None


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(5)  # the flashes come first
    if failure := serve(sys.argv[1], float(sys.argv[2])):
        print(failure, file=sys.stderr, flush=True)
    os._exit(bool(failure))  # a thread may still be waiting for input

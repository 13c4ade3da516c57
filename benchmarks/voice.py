"""From Speak to the first sound of a Piper voice, in a PulseAudio null sink. It fetches one."""

import os
import time
from contextlib import closing

import numpy as np

from speller.audio import piper_voices
from speller.audio.voice import Voice, VoiceSettings
from tests.desktop import desktop
from tests.support import wait_until

VOICE = "en_US-ljspeech-medium"
MESSAGES = [
    "Yes",
    "Hello, I am in Rome. Are you well?",
    "Could you ask the doctor whether the new tablets might be what has been keeping me awake "
    "for most of the night since I began to take them last week",
]
REPEATS = 5

if __name__ == "__main__":
    piper_voices.prepare(VOICE)
    with desktop() as room:
        os.environ["PULSE_SERVER"] = room.environment["PULSE_SERVER"]

        def sounding(seconds: float) -> bool:
            return bool(np.any(abs(room.sound(seconds)) > 0.01))

        with closing(Voice(VoiceSettings(piper_voice=VOICE))) as voice:

            def delay_s(message: str) -> float:
                start_s = time.perf_counter()
                voice.say(message)
                wait_until(lambda: sounding(0.2))
                heard_s = time.perf_counter()
                wait_until(lambda: not sounding(1.5))
                return heard_s - start_s

            print(f"With the voice still to be loaded: {delay_s(MESSAGES[0]):.2f} s")
            for message in MESSAGES:
                worst_s = max(delay_s(message) for _ in range(REPEATS))
                print(f"{len(message.split())} words: {worst_s:.2f} s at worst")

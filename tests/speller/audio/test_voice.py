import os
import signal
import socket
import subprocess
import sys
import threading
from contextlib import closing

import pytest

from speller.audio import piper_voices, voice
from speller.audio.voice import Voice, VoiceSettings
from tests.desktop import RATE_HZ
from tests.support import wait_until

VOICE = "en_US-ljspeech-medium"

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it uses Linux's speech server")


def test_words_reach_the_speech_server(heard):
    if heard is None:
        pytest.skip("speech-dispatcher is not installed")
    speaker = Voice(VoiceSettings(language="es"))
    speaker.say("buenos\ndías")
    wait_until(lambda: "buenos días" in heard())
    speaker.close()


def test_an_engine_that_hangs_once_costs_those_words_only(heard, caplog, monkeypatch):
    if heard is None:
        pytest.skip("speech-dispatcher is not installed")
    unheard = []
    with closing(Voice(VoiceSettings(), unheard.append)) as speaker:
        speaker.say("apples")
        wait_until(lambda: "apples" in heard())
        wait_until(lambda: threading.Timer not in map(type, threading.enumerate()))  # it is idle
        with monkeypatch.context() as brief:
            brief.setattr(voice, "TIMEOUT_S", 0.5)
            speaker._process.send_signal(signal.SIGSTOP)
            speaker.say("pears")
            wait_until(lambda: "pears" in unheard)
        speaker.say("plums")
        wait_until(lambda: "plums" in heard() and unheard[-1] == "")  # so pears is shown no more
    assert "install speech-dispatcher" in caplog.text


def test_a_natural_voice_reaches_the_loudspeaker(pretrained, desktop, monkeypatch, caplog):
    piper_voices.prepare(VOICE)
    monkeypatch.setenv("PULSE_SERVER", desktop.environment["PULSE_SERVER"])
    with closing(Voice(VoiceSettings(piper_voice=VOICE))) as speaker:
        speaker.say("Hello, I am in Rome. Are you well?")
        wait_until(lambda: (abs(desktop.sound(60)) > 0.02).sum() > RATE_HZ / 2)
    assert caplog.text == ""


def test_with_no_network_a_voice_is_refused_clearly():
    with socket.socket() as deaf:  # bound, so that the port is ours, and not listening
        deaf.bind(("127.0.0.1", 0))
        hub = {"HF_ENDPOINT": f"http://127.0.0.1:{deaf.getsockname()[1]}", "no_proxy": "*"}
        code = "import time; time.sleep = lambda s: None; "  # the hub's client waits between tries
        code += f"from speller.audio import piper_voices; piper_voices.prepare({VOICE!r})"
        options = {"env": os.environ | hub, "capture_output": True, "text": True}
        last = subprocess.run([sys.executable, "-c", code], **options).stderr.splitlines()[-1]
    assert last.startswith("speller.errors.SpellerError") and "download" in last

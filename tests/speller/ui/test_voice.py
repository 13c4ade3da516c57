import signal
import sys
from contextlib import closing

import pytest

from speller.ui import voice
from speller.ui.voice import Voice
from speller.writing.settings import Writing
from tests.support import wait_until

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it uses Linux's speech server")


def test_words_reach_the_speech_server(qtbot, heard):
    if heard is None:
        pytest.skip("speech-dispatcher is not installed")
    speaker = Voice(Writing(language="es"))
    speaker.say("buenos\ndías")
    qtbot.waitUntil(lambda: "buenos días" in heard(), timeout=30_000)
    speaker.close()


def test_an_engine_that_hangs_once_costs_those_words_only(heard, caplog, monkeypatch):
    if heard is None:
        pytest.skip("speech-dispatcher is not installed")
    unheard = []
    with closing(Voice(Writing(), unheard.append)) as speaker:
        speaker.say("apples")
        wait_until(lambda: "apples" in heard())
        with monkeypatch.context() as brief:
            brief.setattr(voice, "PATIENCE_S", 0.5)
            speaker._process.send_signal(signal.SIGSTOP)
            speaker.say("pears")
            wait_until(lambda: "pears" in unheard)
        speaker.say("plums")
        wait_until(lambda: "plums" in heard())
    assert "install speech-dispatcher" in caplog.text

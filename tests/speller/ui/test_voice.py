import socket
import sys
import tempfile

import pytest

from speller.ui import voice
from speller.ui.voice import Voice

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="it uses Linux's speech server")


def test_words_reach_the_speech_server(qtbot, heard):
    if heard is None:
        pytest.skip("speech-dispatcher is not installed")
    speaker = Voice("es")
    speaker.say("buenos\ndías")
    qtbot.waitUntil(lambda: "buenos días" in heard(), timeout=30_000)
    speaker.close()


@pytest.mark.parametrize("hung", [False, True])
def test_a_missing_or_hung_engine_gives_a_message_and_blocks_nothing(
    qtbot, caplog, monkeypatch, hung
):
    monkeypatch.setattr(voice, "PATIENCE_MS", 2000)
    with tempfile.TemporaryDirectory() as folder, socket.socket(socket.AF_UNIX) as server:
        if hung:
            server.bind(f"{folder}/socket")
            server.listen()
        monkeypatch.setenv("SPEECHD_ADDRESS", f"unix_socket:{folder}/socket")
        speaker = Voice("en")
        speaker.say("hello")
        qtbot.waitUntil(lambda: speaker.silent, timeout=30_000)
    assert "install speech-dispatcher" in caplog.text

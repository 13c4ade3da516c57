import os
import subprocess
import sys

import pytest

SPEAKER = """
from PyQt5.QtCore import QCoreApplication
from speller.ui.voice import Voice
application, voice = QCoreApplication([]), Voice()
voice.say("hello")
print(voice.problem)
"""


@pytest.mark.skipif(sys.platform != "linux", reason="it hides Linux's speech server")
def test_without_a_speech_engine_the_message_says_what_to_install(tmp_path):
    hidden = {"SPEECHD_ADDRESS": f"unix_socket:{tmp_path}/none", "SPEECHD_CMD": "/bin/false"}
    said = subprocess.check_output(
        [sys.executable, "-c", SPEAKER], env=os.environ | hidden, text=True
    )
    assert "install speech-dispatcher" in said

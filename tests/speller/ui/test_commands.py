import json

import pytest

from speller.people.text_store import TextStore
from tests.support import FAST, SPELLER, process, simulate


@pytest.mark.slow
def test_calibrating_and_spelling_in_the_window(cli, data, name):
    def in_window(*arguments):
        with process(*SPELLER, *arguments, "--user", "a", "--json", ready=False) as running:
            return json.loads(running.communicate(timeout=180)[0])

    with simulate(name, "--like", "gusbamp", "--text", "hi"):
        cue_settings = ("--characters", 4, "--sequences", 5, *FAST)
        assert in_window("calibrate", "--source", f"lsl:{name}", *cue_settings)["usable"]
        live = in_window("spell", "--selections", 3, "--language", "none")
    assert live["text"] == TextStore(data.person("a")).load() == "hi"
    replay = cli("replay", live["recording"], "--user", "a", "--headless")
    assert (replay["text"], replay["scores"]) == ("hi", live["scores"])

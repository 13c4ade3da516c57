"""The command that a release has written for the login, on a desktop of its own."""

import pytest

from speller.people.recording_store import RecordingStore
from speller.people.text_store import TextStore
from tests.support import SPELLER, wait_until

pytestmark = pytest.mark.slow


def test_it_spells_and_leads_to_the_settings_and_the_check_of_the_fit(desktop, returning):
    desktop.start(*SPELLER, "spell", "--user=a", "--fullscreen", "--wait", "--restart")
    wait_until(TextStore(returning).load)
    desktop.focus("a is spelling")
    desktop.run("xdotool", "key", "Escape", "alt+s")
    desktop.run("xdotool", "sleep", 1, "key", "alt+m")
    wait_until(lambda: desktop.run("xdotool", "key", "alt+t") or desktop.window("^Settings"))
    desktop.focus("^Settings")
    desktop.run("xdotool", "key", "Escape")
    wait_until(
        lambda: desktop.run("xdotool", "key", "alt+f") or desktop.window("^Checking the fit")
    )
    assert [path.stem.rpartition("_")[2] for path in RecordingStore(returning).paths()] == [
        "spelling",
        "calibration",
    ]

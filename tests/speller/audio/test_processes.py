"""A process that plays sound must start quickly, so it imports only what it uses."""

import subprocess
import sys

import pytest

LOUDSPEAKER = {"speller.audio.loudspeaker", "speller.errors", "speller.system.display"}
LISTING = """
import sys
before = set(sys.modules)
import speller.audio.{}
print(*(m for m in set(sys.modules) - before if m.partition(".")[0] not in sys.stdlib_module_names))
"""


@pytest.mark.parametrize(
    ("process", "ours"),
    [
        ("alarm_process", {*LOUDSPEAKER, "speller.audio.volume"}),
        ("piper_process", LOUDSPEAKER),
        ("system_voice_process", ()),
    ],
)
def test_the_modules_that_it_imports(process, ours):
    listed = subprocess.check_output([sys.executable, "-c", LISTING.format(process)], text=True)
    packages = {"speller", "speller.audio", "speller.system", "PyQt5", "PyQt5.sip", "sip"}
    assert set(listed.split()) - packages == {f"speller.audio.{process}", "PyQt5.QtCore", *ours}

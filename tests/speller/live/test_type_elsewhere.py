import re
import shutil
from itertools import pairwise
from types import SimpleNamespace

import pytest

from speller.live.type_elsewhere import Keyboard
from speller.writing.text.editing import change
from tests.support import wait_until


def test_xterm_gets_letters_and_enter_and_no_backspace_for_what_is_not_ours(desktop, monkeypatch):
    pytest.importorskip("pynput")
    if not shutil.which("xterm"):
        pytest.skip("it needs xterm")
    (typed := desktop.folder / "typed").touch()
    desktop.environment["LC_ALL"] = "C.UTF-8"
    desktop.start("xterm", "-T", "Terminal", "-e", f"stty raw; cat > {typed}")
    desktop.focus("Terminal")
    monkeypatch.setenv("DISPLAY", desktop.environment["DISPLAY"])
    monkeypatch.setenv("XAUTHORITY", desktop.environment["XAUTHORITY"])
    keyboard = Keyboard(sends_enter=True)
    for texts in pairwise(["old", "ol", "olHé?x", "olHé?", "olHé?\n", "olHé?", "olHé?z"]):
        keyboard(SimpleNamespace(edit=change(*texts), key=None))
    wait_until(lambda: typed.read_bytes().endswith(b"z"))
    assert re.fullmatch("Hé\\?x[\b\x7f][\r\n]z", typed.read_bytes().decode())

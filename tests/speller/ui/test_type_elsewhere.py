import pytest
from PyQt5.QtWidgets import QLineEdit

from speller.engine.events import Selected
from speller.live.type_elsewhere import Keyboard
from speller.system.display import display_problem


def test_only_printable_characters_and_backspace_reach_the_other_program(qapp, qtbot, own_screen):
    if display_problem() or qapp.platformName() != "xcb":
        pytest.skip("it needs an X server")
    pytest.importorskip("pynput")
    qtbot.addWidget(field := QLineEdit("theirs"))
    field.returnPressed.connect(lambda: field.setText("submitted"))
    field.show()
    field.activateWindow()
    qtbot.waitUntil(field.hasFocus)
    keyboard = Keyboard("old")
    for text in ["", "ab\nc", "ab\nd"]:
        keyboard(Selected(0, 0, None, None, text))
    qtbot.waitUntil(lambda: field.text() == "theirsab d")

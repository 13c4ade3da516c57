from PyQt5.QtCore import Qt

from speller.ui.run.key_shield import KeyShield
from speller.ui.widgets.basics import button


def test_what_is_typed_presses_none_of_our_buttons(qapp, qtbot):
    pressed = []
    qtbot.addWidget(pause := button("&Pause", lambda: pressed.append(True)))
    pause.show()
    shield = KeyShield()
    qtbot.keyClicks(pause, " p ")
    assert pressed == []
    qtbot.keyClick(pause, Qt.Key_Return)
    qapp.removeEventFilter(shield)
    assert pressed == [True]

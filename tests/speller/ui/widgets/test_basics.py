from PyQt5.QtCore import Qt

from speller.ui.widgets.basics import button


def test_the_second_half_of_a_double_click_presses_nothing(qtbot):
    pressed = []
    qtbot.addWidget(start := button("Start", lambda: pressed.append(True)))
    qtbot.mouseDClick(start, Qt.LeftButton)
    qtbot.mouseRelease(start, Qt.LeftButton)
    assert pressed == []
    qtbot.mouseClick(start, Qt.LeftButton)
    assert pressed == [True]

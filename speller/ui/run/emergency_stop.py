"""Stops the flashing, as for a seizure, whichever program has the focus."""

import logging

from PyQt5.QtCore import QObject, Qt, QTimer, pyqtSignal
from PyQt5.QtGui import QGuiApplication

from speller.system.notices import Notice
from speller.ui.calls.inputs import ESCAPE, GlobalInput
from speller.ui.widgets.basics import button

log = logging.getLogger(__name__)

NO_KEY = "Escape cannot reach the speller from other programs: use the Stop that stays on top."


class EmergencyStop(QObject):
    """Emits `pressed` on Escape in any program.

    Without global keys, a button stays on top while another program has the focus.
    """

    pressed = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.button = button("Stop the flashing", self.pressed.emit, "answer")
        self.button.setWindowTitle("Stop – P300 speller")
        self.button.setWindowFlag(Qt.WindowType.FramelessWindowHint)
        self.button.setWindowFlag(Qt.WindowType.WindowStaysOnTopHint)
        self.button.setWindowFlag(Qt.WindowType.WindowDoesNotAcceptFocus)
        self.button.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        self.button.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self._notice = Notice(log, "Escape stops the flashing.")
        self._keys = GlobalInput(self._hear)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._look)
        self._timer.start(250)

    def close(self) -> None:
        self._timer.stop()
        self.button.close()
        self._notice.withdraw()
        self._keys.close()

    def _hear(self, name: str, is_down: bool) -> None:
        if is_down and name == ESCAPE:
            self.pressed.emit()

    def _look(self) -> None:
        elsewhere = QGuiApplication.applicationState() != Qt.ApplicationState.ApplicationActive
        needed = elsewhere and not self._keys.works
        if needed and (screen := QGuiApplication.primaryScreen()):
            self.button.adjustSize()
            self.button.move(
                screen.availableGeometry().bottomRight() - self.button.rect().bottomRight()
            )
        self.button.setVisible(needed)
        self._notice.set(NO_KEY if needed else "")

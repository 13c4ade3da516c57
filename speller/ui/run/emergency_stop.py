"""Stops the flashing, as for a seizure, whichever program has the focus."""

import logging
from contextlib import suppress
from typing import Any

from PyQt5.QtCore import QObject, Qt, QTimer, pyqtSignal
from PyQt5.QtGui import QGuiApplication

from speller.system.display import is_wayland
from speller.system.notices import Notice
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
        self._listener = self._listen()
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._look)
        self._timer.start(250)

    def close(self) -> None:
        self._timer.stop()
        self.button.close()
        self._notice.withdraw()
        if self._has_key:
            with suppress(Exception):  # it may be still starting, and its thread ends with ours
                self._listener.stop()

    @property
    def _has_key(self) -> bool:
        return bool(self._listener and self._listener.is_alive())

    def _listen(self) -> Any:
        if is_wayland() or QGuiApplication.platformName() == "offscreen":
            return None
        try:
            from pynput.keyboard import Key, Listener
        except ImportError:
            return None
        listener = Listener(lambda key: self.pressed.emit() if key == Key.esc else None)
        listener.start()
        return listener

    def _look(self) -> None:
        trusted = self._has_key and getattr(self._listener, "IS_TRUSTED", True)  # macOS asks
        elsewhere = QGuiApplication.applicationState() != Qt.ApplicationState.ApplicationActive
        if (needed := elsewhere and not trusted) and (screen := QGuiApplication.primaryScreen()):
            self.button.adjustSize()
            self.button.move(
                screen.availableGeometry().bottomRight() - self.button.rect().bottomRight()
            )
        self.button.setVisible(needed)
        self._notice.set(NO_KEY if needed else "")

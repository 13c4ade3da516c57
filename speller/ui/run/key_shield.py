"""Keeps text that is meant for another program from pressing our buttons."""

from PyQt5.QtCore import QCoreApplication, QEvent, QObject, Qt, QTimer
from PyQt5.QtGui import QKeyEvent

LINGER_MS = 1000  # for keys that are still on their way


class KeyShield(QObject):
    """Swallows every key that types a character, and with `enter_too` Enter.

    Tab, Escape and keys with Alt still reach the window.
    """

    def __init__(self, enter_too: bool = False) -> None:
        application = QCoreApplication.instance()
        assert application
        super().__init__(application)
        self._enter_too = enter_too
        application.installEventFilter(self)

    def close(self) -> None:
        QTimer.singleShot(LINGER_MS, self.deleteLater)

    def eventFilter(self, receiver: QObject | None, event: QEvent | None) -> bool:
        if not isinstance(event, QKeyEvent) or event.modifiers() & Qt.KeyboardModifier.AltModifier:
            return False
        types = bool(event.text()) and event.text().isprintable()
        types |= self._enter_too and event.text() == "\r"
        if types:
            event.accept()  # or a bare letter would still count as a button's shortcut
        return types

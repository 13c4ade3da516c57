"""The control with which the carer names the person's switch, by having it pressed."""

from PyQt5.QtCore import QEvent, QObject, QTimer
from PyQt5.QtWidgets import QApplication, QWidget

from speller.ui.calls.inputs import ESCAPE, PRESSES, name_in
from speller.ui.widgets.basics import button, column, label, row

WAIT_MS = 30_000
SETTLING_MS = 500  # for the switch to stop bouncing, or it would press what has the focus
ASKING = "Press it now…"


class SwitchChoice(QWidget):
    """After `choose`, the next key or button is the switch. Escape keeps the old one."""

    def __init__(self, name: str) -> None:
        super().__init__()
        self._name, self._heard = name, ""
        self.choose = button("Choose…", self._listen)
        self._label = label()
        self.none = button("Clear", lambda: self._show(""))
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self._stop_listening)
        self.setLayout(column(self._label, row((self.choose, 1), self.none)))
        self._show(name)

    def value(self) -> str:
        return self._name

    def eventFilter(self, receiver: QObject | None, event: QEvent | None) -> bool:
        if not (event and (name := name_in(event))) or self._heard not in ("", name):
            return False
        if event.type() in PRESSES:
            self._heard = name
            self._show(self._name if name == ESCAPE else name)
        if self._heard:
            self._timer.start(WAIT_MS if event.type() in PRESSES else SETTLING_MS)
        event.accept()
        return True

    def _listen(self) -> None:
        self._heard = ""
        self._label.setText(ASKING)
        self._timer.start(WAIT_MS)
        if application := QApplication.instance():
            application.installEventFilter(self)

    def _stop_listening(self) -> None:
        self._show(self._name)
        if application := QApplication.instance():
            application.removeEventFilter(self)

    def _show(self, name: str) -> None:
        self._name = name
        self._label.setText(name or "None")
        self.none.setEnabled(bool(name))

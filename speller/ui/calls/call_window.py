"""The process that shows a call, and hears the switch, while the speller cannot.

The watchdog starts it, and ends it.
"""

import sys
import time
from contextlib import closing

from PyQt5.QtCore import Qt, QTimer
from PyQt5.QtGui import QCloseEvent
from PyQt5.QtWidgets import QApplication, QWidget

from speller.safety.link import Link, given_address
from speller.safety.protocol import SILENT_S, TICK_S, State, Terms
from speller.safety.watch import Watch
from speller.system.keep_awake import KeepAwake
from speller.ui.calls.call_screen import CallScreen
from speller.ui.calls.switch_input import KeptSwitch
from speller.ui.calls.watch_bar import WatchBar
from speller.ui.widgets.basics import column
from speller.ui.widgets.theme import apply_theme


class CallWindow(QWidget):
    """Fills the screen, on top of all else. Closing it only asks."""

    def __init__(self, link: Link) -> None:
        super().__init__()
        self._link, self._started_s = link, time.monotonic()
        self._screen, self._bar = CallScreen(), WatchBar()
        self._switch = KeptSwitch()  # or it could press I am here
        self.setLayout(column((self._screen, 1), self._bar, gap=0))
        self.setWindowTitle("A call – P300 speller")
        self.setWindowFlag(Qt.WindowType.WindowStaysOnTopHint)
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._follow)
        self._timer.start(round(1000 * TICK_S))

    def closeEvent(self, event: QCloseEvent | None) -> None:
        if event and event.spontaneous():
            event.ignore()
            self._bar.offer.click()

    def _follow(self) -> None:
        if time.monotonic() - max(self._link.heard_s, self._started_s) > SILENT_S:
            QApplication.quit()  # the watchdog has gone
        self._screen.follow(self._link)
        self._switch.follow(self._link, self._link.state.terms.switch)
        self._bar.follow(self._link, offers_the_end=True)
        if not self._link.shown_call:
            self.hide()
        elif self.isHidden() or self.isMinimized():
            self.showFullScreen()
            self.activateWindow()
            self._screen.answer.setFocus()


def main() -> int:
    apply_theme(application := QApplication(["P300 speller"]))
    nothing_yet = State(0, Terms("", "", "en", 0), Watch(0, 0))
    with closing(Link(nothing_yet, given_address())) as link, closing(KeepAwake()):
        _window = CallWindow(link)
        link.start()
        return application.exec()


if __name__ == "__main__":
    sys.exit(main())

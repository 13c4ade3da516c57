"""The frame of every window."""

from PyQt5.QtCore import QSize, Qt, QTimer, pyqtSignal
from PyQt5.QtGui import QCloseEvent, QGuiApplication, QKeySequence
from PyQt5.QtWidgets import QShortcut, QStackedWidget, QWidget

from speller.live.watch import Watch
from speller.ui.calls.call_screen import CallScreen
from speller.ui.calls.duty import Duty
from speller.ui.run.view import RunView
from speller.ui.widgets.banner import Banner
from speller.ui.widgets.basics import column, label

FRAME = QSize(8, 48)  # room for the window manager's borders and title bar
WATCH_MS = 200
SIMULATED = "● Simulated EEG: nobody is wearing the cap."
PUBLISHING = "● Markers are being published: the network is told what is typed."


class Window(QWidget):
    """One of `pages` at a time, above a banner for warnings. F11 fills the screen.

    A call takes the whole screen, but for the matrix of a `run`: with that it can be cancelled.
    """

    call_ended = pyqtSignal()

    def __init__(self, title: str) -> None:
        super().__init__()
        self.banner = Banner()
        self.pages = QStackedWidget()
        self.call_screen = CallScreen()
        self.publishing = label(PUBLISHING, "warning")
        self.simulated = label(SIMULATED, "warning")
        self.watch: Watch | None = None
        self.run: RunView | None = None
        self._duty: Duty | None = None
        self._usual_state = self.windowState()
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._keep_watch)
        self.call_screen.answered.connect(self._answer)
        notes = self.simulated, self.publishing
        self.setLayout(column((self.call_screen, 1), (self.pages, 1), *notes, self.banner, gap=0))
        for note in notes:
            note.setContentsMargins(16, 0, 16, 4)
            note.hide()
        self.setWindowTitle(title)
        if screen := QGuiApplication.primaryScreen():
            room = screen.availableSize() - FRAME
            self.resize(min(1366, room.width()), min(768, room.height()))
        QShortcut(QKeySequence(Qt.Key.Key_F11), self).activated.connect(self._toggle_full_screen)

    def attend(self, watch: Watch) -> None:
        self._end_duty()
        self.watch = watch
        self._timer.start(WATCH_MS)

    def quit(self) -> None:
        self.close()

    def closeEvent(self, event: QCloseEvent | None) -> None:
        if event and event.spontaneous() and self.watch and self.watch.call:
            self.watch.answer()  # somebody has closed it by hand
        self._timer.stop()
        self._end_duty()
        self.call_screen.present(None)
        self.banner.stop_listening()

    def _answer(self) -> None:
        assert self.watch
        self.watch.answer()
        self._keep_watch()

    def _keep_watch(self) -> None:
        assert self.watch
        run = self.run if self.run and self.run.running else None
        if run and self.isMinimized() and not run.user_screen.isWindow():
            self.watch.trouble("The window is minimised")
        before, call = self.call_screen.call, self.watch.call
        if self.watch.on_duty or call:
            self._duty = self._duty or Duty(self.watch)
            self._duty.beat()
        else:
            self._end_duty()
        if not call:  # what goes is hidden before the rest is shown, or the window would grow
            self.call_screen.present(None)
        self.pages.setVisible(not call or bool(run and not run.user_screen.isWindow()))
        if run:
            run.make_room_for_call(call is not None)
        self.pages.setMinimumHeight(1 if call else 0)  # and not that of the tallest page
        self.call_screen.present(call)
        if call and (not before or self.isMinimized()):
            self._usual_state = self._usual_state if self.isMinimized() else self.windowState()
            self.showFullScreen()
            self.raise_()
            self.activateWindow()
            self.call_screen.answer.setFocus()
        elif before and not call:
            self.setWindowState(self._usual_state)
            self.call_ended.emit()

    def _end_duty(self) -> None:
        if self._duty:
            self._duty.close()
            self._duty = None

    def _toggle_full_screen(self) -> None:
        self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)

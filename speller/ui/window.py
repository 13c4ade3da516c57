"""The frame of every window, and the window of a single run."""

from PyQt5.QtCore import Qt, QTimer
from PyQt5.QtGui import QCloseEvent, QGuiApplication, QKeySequence
from PyQt5.QtWidgets import QShortcut, QStackedWidget, QWidget

from speller.live.session import Session
from speller.ui.run_view import RunView, other_screen
from speller.ui.widgets import SAFETY, STRETCH, Banner, column, label, panel

WARNING_MS = 3000


class Window(QWidget):
    """One of `pages` at a time, above a banner for warnings. F11 fills the screen."""

    def __init__(self, title: str) -> None:
        super().__init__()
        self.banner = Banner()
        self.pages = QStackedWidget()
        self.setLayout(column((self.pages, 1), self.banner))
        self.setWindowTitle(title)
        if screen := QGuiApplication.primaryScreen():
            room = screen.availableSize()
            self.resize(min(1366, room.width()), min(768, room.height()))
        QShortcut(QKeySequence(Qt.Key.Key_F11), self).activated.connect(self._toggle_full_screen)

    def quit(self) -> None:
        self.close()

    def closeEvent(self, event: QCloseEvent | None) -> None:
        self.banner.stop_listening()

    def _toggle_full_screen(self) -> None:
        self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)


class RunWindow(Window):
    """The safety warning, and then the run. It closes at the end, or with Escape."""

    def __init__(self, session: Session, title: str) -> None:
        super().__init__(f"{title} – P300 speller")
        warning = column(STRETCH, label(title, "title"), label(SAFETY, "warning"), STRETCH)
        self.pages.addWidget(panel(warning, margin=80))
        self.view = RunView(
            session, other_screen(self) if session.acquisition.source.live else None
        )
        self.view.escape.setParent(self)
        self.view.escape.activated.connect(self.quit)
        self.view.finished.connect(self.quit)
        self.pages.addWidget(self.view)
        self._countdown = QTimer(self)
        self._countdown.setSingleShot(True)
        self._countdown.timeout.connect(self._start)
        self._countdown.start(WARNING_MS)

    def closeEvent(self, event: QCloseEvent | None) -> None:
        self._countdown.stop()
        self.view.stop()
        super().closeEvent(event)

    def _start(self) -> None:
        self.pages.setCurrentWidget(self.view)
        self.view.start()

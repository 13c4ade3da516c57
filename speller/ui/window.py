"""The one window, for the application and for every command."""

from PyQt5.QtCore import QSize, Qt, QTimer, pyqtSignal
from PyQt5.QtGui import QCloseEvent, QGuiApplication, QKeySequence
from PyQt5.QtWidgets import QShortcut, QStackedWidget, QWidget

from speller.languages import translate
from speller.live.session import Session
from speller.live.watch import Watch
from speller.ui.calls.call_screen import CallScreen
from speller.ui.calls.duty import Duty
from speller.ui.run.view import RunView, other_monitor
from speller.ui.widgets.banner import Banner
from speller.ui.widgets.basics import SAFETY, STRETCH, column, label, panel
from speller.workflows.connection import is_simulated

TITLE = "P300 speller"
FRAME = QSize(8, 48)  # room for the window manager's borders and title bar
WATCH_MS = 200
WARNING_MS = 3000
SIMULATED = "● Simulated EEG: nobody is wearing the cap."
PUBLISHING = "● Markers are being published: the network is told what is typed."


class Window(QWidget):
    """Shows a run if there is one, and else its page. A banner below has the warnings.

    Escape stops a run's flashing, and F11 fills the screen. A call takes the whole screen but for
    the matrix, with which the person can cancel it.
    """

    escaped = pyqtSignal()
    run_ended = pyqtSignal(Session)
    closing = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.banner = Banner()
        self.pages = QStackedWidget()
        self.call_screen = CallScreen()
        self.publishing = label(PUBLISHING, "warning")
        self.simulated = label(SIMULATED, "warning")
        self.watch: Watch | None = None
        self.run: RunView | None = None
        self._page: QWidget | None = None
        self._run_title, self._safety = label(role="title"), label(role="warning")
        self._warning = panel(column(STRETCH, self._run_title, self._safety, STRETCH), margin=80)
        self._countdown = QTimer(self)
        self._countdown.setSingleShot(True)
        self._countdown.timeout.connect(self._start_run)
        self._duty: Duty | None = None
        self._closes_after_call = False
        self._usual_state = self.windowState()
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._keep_watch)
        self.call_screen.answered.connect(self._answer)
        self._escape = QShortcut(QKeySequence(Qt.Key.Key_Escape), self)
        self._escape.setContext(Qt.ShortcutContext.ApplicationShortcut)
        self._escape.setEnabled(False)  # between runs it belongs to the dialogs
        self._escape.activated.connect(self._stop_flashing)
        QShortcut(QKeySequence(Qt.Key.Key_F11), self).activated.connect(self._toggle_full_screen)
        notes = self.simulated, self.publishing
        self.setLayout(column((self.call_screen, 1), (self.pages, 1), *notes, self.banner, gap=0))
        for note in notes:
            note.setContentsMargins(16, 0, 16, 4)
            note.hide()
        self.setWindowTitle(TITLE)
        if screen := QGuiApplication.primaryScreen():
            room = screen.availableSize() - FRAME
            self.resize(min(1366, room.width()), min(768, room.height()))

    def show_page(self, page: QWidget) -> None:
        """Show it now, or when the current run has ended."""
        self._page = page
        if not self.run:
            self._turn_to(page)

    def show_run(self, session: Session, *, warn_first: bool = False, note: str = "") -> None:
        """Start a session. Whoever made it closes it after `run_ended`.

        With `warn_first`, the warning of seizures is shown for `WARNING_MS` before any flash.
        `note` stands beside Pause and Stop.
        """
        plan, source = session.run.plan, session.acquisition.source
        monitor = other_monitor(self) if source.live else None
        self.run = RunView(session, monitor, self.screen(), note)
        self.run.finished.connect(self._end_run)
        self._escape.setEnabled(True)
        self.setWindowTitle(" – ".join(filter(None, [plan.title, TITLE])))
        self.publishing.setVisible(plan.publishes)
        self.simulated.setVisible(is_simulated(source))
        if plan.watch:
            self.attend(plan.watch)
        if warn_first:
            self._run_title.setText(plan.title)
            self._safety.setText(translate(SAFETY, plan.writing.language))
            self._turn_to(self._warning)
            self._countdown.start(WARNING_MS)
        else:
            self._start_run()

    def attend(self, watch: Watch) -> None:
        """Show this watch's calls from now on."""
        self._end_duty()
        self.watch = watch
        self._timer.start(WATCH_MS)

    def quit(self) -> None:
        """`close` as a slot, which returns nothing."""
        self.close()

    def close_when_answered(self) -> None:
        """Close now or, if a real person's call is open, when someone has answered it."""
        self._closes_after_call = True
        if not (self.watch and self.watch.folder and self.watch.call):
            self.close()

    def closeEvent(self, event: QCloseEvent | None) -> None:
        self.hide()  # what follows may take a few seconds
        if event and event.spontaneous() and self.watch and self.watch.call:
            self.watch.answer()  # somebody has closed it by hand
        if self.run:
            self.run.blockSignals(True)
            self._remove_run()
        self._timer.stop()
        self._end_duty()
        self.call_screen.present(None)
        self.banner.stop_listening()
        self.closing.emit()

    def _turn_to(self, page: QWidget) -> None:
        if self.pages.indexOf(page) < 0:
            self.pages.addWidget(page)
        self.pages.setCurrentWidget(page)

    def _start_run(self) -> None:
        assert self.run
        self._turn_to(self.run)
        self.run.start()

    def _stop_flashing(self) -> None:
        assert self.run
        self.run.operator_panel.halt()
        self.escaped.emit()

    def _end_run(self) -> None:
        self.run_ended.emit(self._remove_run())

    def _remove_run(self) -> Session:
        run, self.run = self.run, None
        assert run
        self._countdown.stop()
        self._escape.setEnabled(False)
        run.stop()
        if self._page:
            self._turn_to(self._page)
        self.pages.removeWidget(run)
        run.user_screen.deleteLater()
        run.deleteLater()
        self.setWindowTitle(TITLE)
        return run.session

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
            if self._closes_after_call:
                self.close()

    def _end_duty(self) -> None:
        if self._duty:
            self._duty.close()
            self._duty = None

    def _toggle_full_screen(self) -> None:
        self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)

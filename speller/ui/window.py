"""The one window, for the application and for every command."""

import time

from PyQt5.QtCore import QSize, Qt, QTimer, pyqtSignal
from PyQt5.QtGui import QCloseEvent, QGuiApplication, QKeySequence
from PyQt5.QtWidgets import QApplication, QDialog, QShortcut, QStackedWidget, QWidget

from speller.languages import translate
from speller.live.session import Session
from speller.live.type_elsewhere import TYPING_ELSEWHERE
from speller.safety.calls import Call, Cause
from speller.safety.link import SpellerLink
from speller.system.keep_awake import KeepAwake
from speller.ui.calls.call_screen import CallScreen
from speller.ui.calls.switch_input import KeptSwitch
from speller.ui.calls.watch_bar import WatchBar
from speller.ui.run.view import PANEL_KEY, RunView, other_monitor
from speller.ui.widgets.banner import Banner
from speller.ui.widgets.basics import SAFETY, STRETCH, column, label, panel
from speller.workflows.connection import is_simulated

TITLE = "P300 speller"
FRAME = QSize(8, 48)  # room for the window manager's borders and title bar
WATCH_MS = 100
WARNING_MS = 3000
REFUSAL_MS = 1000
SIMULATED = "● Simulated EEG: nobody is wearing the cap."
PUBLISHING = "● Markers are being published: the network is told what is typed."


class Window(QWidget):
    """Shows a run if there is one, and else its page. A banner below has the warnings.

    Escape stops a run's flashing, F2 opens its panel and the banner, and F11 fills the screen, as
    night and a call do. A call is a strip above a run, and otherwise takes the whole screen. For a
    real person, Stop and closing ask first.
    """

    escaped = pyqtSignal()
    run_ended = pyqtSignal(Session)
    closing = pyqtSignal()

    def __init__(self) -> None:
        super().__init__()
        self.banner = Banner()
        self.pages = QStackedWidget()
        self.call_screen = CallScreen()
        self.watch_bar = WatchBar()
        self._switch = KeptSwitch()
        self._switch.pressed.connect(self._press_switch)
        self.publishing = label(PUBLISHING, "warning")
        self.simulated = label(SIMULATED, "warning")
        self.watch: SpellerLink | None = None
        self.run: RunView | None = None
        self._page: QWidget | None = None
        self._run_title, self._safety = label(role="title"), label(role="warning")
        self._warning = panel(column(STRETCH, self._run_title, self._safety, STRETCH), margin=80)
        self._countdown = QTimer(self)
        self._countdown.setSingleShot(True)
        self._countdown.timeout.connect(self._start_run)
        self._refusal = QTimer(self)
        self._refusal.setSingleShot(True)
        self._refusal.timeout.connect(self._refuse_the_keyboard)
        self._aside: list[QDialog] = []
        self._awake: KeepAwake | None = None
        self._call: Call | None = None
        self._closes_after_call = self._is_filling = False
        self._beeped_s = 0.0
        self._usual_state = self.windowState()
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._keep_watch)
        self._escape = QShortcut(QKeySequence(Qt.Key.Key_Escape), self)
        self._escape.setContext(Qt.ShortcutContext.ApplicationShortcut)
        self._escape.setEnabled(False)  # between runs it belongs to the dialogs
        self._escape.activated.connect(self._stop_flashing)
        QShortcut(QKeySequence(Qt.Key.Key_F11), self).activated.connect(self._toggle_full_screen)
        self._panel_key = QShortcut(QKeySequence(PANEL_KEY), self)
        self._panel_key.setContext(Qt.ShortcutContext.ApplicationShortcut)
        self._panel_key.activated.connect(self._toggle_panel)
        notes = self.simulated, self.publishing
        self._by_day = panel(column(self.publishing, self.watch_bar, gap=0))
        self._for_the_carer = panel(column(self.simulated, self.banner, gap=0))
        below = self._for_the_carer, self._by_day
        self.setLayout(column(self.call_screen, (self.pages, 1), *below, gap=0))
        for note in notes:
            note.setContentsMargins(16, 0, 16, 4)
            note.hide()
        self.setWindowTitle(TITLE)
        if screen := QGuiApplication.primaryScreen():
            self.resize(screen.availableSize() - FRAME)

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
        self.run.stop_pressed.connect(self._ask_to_stop)
        self.run.rearranged.connect(self._rearrange)
        self.run.warnings = lambda: self.banner.warnings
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

    def attend(self, watch: SpellerLink) -> None:
        """Start the watch, and show its calls from now on. Whoever made it closes it."""
        self.watch = watch
        watch.start()
        self.watch_bar.follow(watch, offers_the_end=False)
        self._timer.start(WATCH_MS)

    def quit(self) -> None:
        """Close without asking, as after Control-C."""
        if self.watch:
            self.watch.end_on_signal()
        self.close()

    def close_when_answered(self) -> None:
        """Close now or, if a real person's call is open, when someone has answered it."""
        self._closes_after_call = True
        if not (self.watch and self.watch.call and not self.watch.terms.demo):
            self.close()

    def closeEvent(self, event: QCloseEvent | None) -> None:
        by_hand = event and event.spontaneous() and not _is_logging_out()
        if event and by_hand and self._is_relied_on():
            event.ignore()
            if self.run and self._by_day.isHidden():
                self.run.toggle_panel()
            self.watch_bar.ask(self.close, "Close, and &end the watch")
            return
        self.hide()  # what follows may take a few seconds
        if self.run:
            self.run.blockSignals(True)
            self._remove_run()
        self._timer.stop()
        self._switch.close()
        self._keep_awake(False)
        self.banner.stop_listening()
        self.closing.emit()

    def _turn_to(self, page: QWidget) -> None:
        if self.pages.indexOf(page) < 0:
            self.pages.addWidget(page)
        self.pages.setCurrentWidget(page)

    def _start_run(self) -> None:
        assert self.run
        self._turn_to(self.run)
        self._rearrange()
        self.run.start()

    def _rearrange(self) -> None:
        run = self.run
        self._for_the_carer.setHidden(bool(run and run.is_quiet))
        self._by_day.setHidden(bool(run and run.is_quiet and run.is_dark))
        self._fill_the_screen()

    def _fill_the_screen(self) -> None:
        """For a call or for the night, and no longer."""
        run, was_filling = self.run, self._is_filling
        self._is_filling = bool(self._call or (run and run.is_dark))
        if self._is_filling:
            if not (was_filling or self.isMinimized()):
                self._usual_state = self.windowState()
            leaves_the_keyboard = bool(run and _types_elsewhere(run))
            if leaves_the_keyboard and not self.isActiveWindow():
                self._refuse_the_keyboard(True)
                self._refusal.start(REFUSAL_MS)
            self.setWindowState(Qt.WindowState.WindowFullScreen)
            self.raise_()
            if not leaves_the_keyboard:
                self.activateWindow()
        elif was_filling:
            self.setWindowState(self._usual_state)

    def _refuse_the_keyboard(self, refuses: bool = False) -> None:
        """A window manager gives it to a window that begins to fill the screen."""
        if handle := self.windowHandle():
            handle.setFlag(Qt.WindowType.WindowDoesNotAcceptFocus, refuses)

    def _put_dialogs_aside(self) -> None:
        """Until the call has ended, since they would cover it and keep its answer from working."""
        self._aside += [dialog for dialog in self.findChildren(QDialog) if dialog.isVisible()]
        for dialog in reversed(self._aside):
            dialog.hide()

    def _stop_flashing(self) -> None:
        assert self.run
        self.run.halt()
        self.escaped.emit()

    def _is_relied_on(self) -> bool:
        watch = self.watch
        return bool(watch and not watch.terms.demo and (watch.is_on or watch.call))

    def _ask_to_stop(self) -> None:
        run = self.run
        assert run
        if run.session.run.plan.watch and self._is_relied_on():
            self.watch_bar.ask(run.stop, "Stop, and &end the watch", for_a_while=True)
        else:
            run.stop()

    def _end_run(self) -> None:
        assert self.run
        session = self.run.session
        self.watch_bar.drop_question()
        if (watch := session.run.plan.watch) and session.view.finished:
            session.keep_watch()
        elif watch:
            watch.tell(cause=Cause.NOT_SPELLING, detail="", may_restart=False)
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
        self._rearrange()
        return run.session

    def _keep_watch(self) -> None:
        watch, run = self.watch, self.run
        assert watch
        run.session.keep_watch() if run and run.session.run.plan.watch else watch.beat()
        before, call, shown = self._call, watch.call, watch.shown_call
        self._call = call
        self._switch.follow(watch, watch.terms.switch)
        self._keep_awake(watch.is_on or call is not None)
        # What goes is hidden before the rest is shown, or the window would grow.
        has_keys = bool(run and not run.user_screen.isWindow())
        self.pages.setMinimumHeight(1 if shown or self.watch_bar.isVisible() else 0)
        if call and not has_keys:
            self.pages.hide()
        self.call_screen.follow(watch, as_strip=has_keys or not call)
        self.pages.setVisible(has_keys or not call)
        self.watch_bar.follow(watch, offers_the_end=not (run and run.session.run.plan.watch))
        if call and (watch.is_alone or watch.state.sound_problem):
            self._beep()
        if call and (not before or self.isMinimized()):
            self._put_dialogs_aside()
            self._fill_the_screen()
            self.call_screen.answer.setFocus()
        elif before and not call:
            self._fill_the_screen()
            while self._aside:
                self._aside.pop(0).show()
        if self._closes_after_call and not call:
            self.close()

    def _beep(self) -> None:
        """Once a second, with whatever the system has for it."""
        if time.monotonic() > self._beeped_s + 1:
            self._beeped_s = time.monotonic()
            QApplication.beep()

    def _keep_awake(self, on: bool) -> None:
        if self._awake and not on:
            self._awake.close()
        self._awake = (self._awake or KeepAwake()) if on else None

    def _press_switch(self, time_s: float) -> None:
        if self.run:
            self.run.press_switch(time_s)

    def _toggle_panel(self) -> None:
        if self.run:
            self.run.toggle_panel()

    def _toggle_full_screen(self) -> None:
        self.setWindowState(self.windowState() ^ Qt.WindowState.WindowFullScreen)


def _types_elsewhere(run: RunView) -> bool:
    return TYPING_ELSEWHERE in run.session.run.plan.side_jobs


def _is_logging_out() -> bool:
    application = QApplication.instance()
    return isinstance(application, QApplication) and application.isSavingSession()

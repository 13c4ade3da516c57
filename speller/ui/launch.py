"""Starts Qt, and shows the window until it is closed."""

import gc
import logging
import signal
import sys
from functools import cache
from types import TracebackType

from PyQt5.QtCore import Qt, QTimer
from PyQt5.QtWidgets import QApplication

from speller.live.session import Session
from speller.people.folders import DataFolder
from speller.ui.user_screen.matrix import synced_frame_s
from speller.ui.widgets.theme import apply_theme
from speller.ui.window import Window
from speller.workflows.spelling import SpellingRequest

log = logging.getLogger(__name__)

SWITCH_S = 0.0005  # how long another thread may keep a flash waiting for the interpreter


def show_application(data: DataFolder) -> None:
    from speller.ui.app.application import Application

    start_qt()
    (application := Application(data)).open()
    run(application.window)


def show_spelling(request: SpellingRequest, *, fullscreen: bool) -> None:
    """The application, already spelling. Raises what kept it from starting, or ended its run."""
    from speller.ui.app.application import Application
    from speller.ui.app.spell_command import SpellCommand

    start_qt()
    application = Application(request.data)
    command = SpellCommand(application, request)
    run(application.window, fullscreen=fullscreen)
    if command.failure:
        raise command.failure


def show_run(session: Session, *, fullscreen: bool = False, escape_closes: bool = False) -> None:
    """A single run, at whose end the window closes."""
    start_qt()
    window = Window()
    window.run_ended.connect(window.close_when_answered)
    if escape_closes:
        window.escaped.connect(window.quit)
    window.show_run(session, warn_first=True)
    run(window, fullscreen=fullscreen)


@cache
def start_qt() -> QApplication:
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_EnableHighDpiScaling)
    QApplication.setAttribute(Qt.ApplicationAttribute.AA_UseHighDpiPixmaps)
    made = QApplication(["P300 speller"])
    apply_theme(made)
    for screen in made.screens():
        synced_frame_s(screen)
    return made


def run(window: Window, *, fullscreen: bool = False) -> None:
    sys.setswitchinterval(SWITCH_S)
    sys.excepthook = _report
    gc.freeze()  # a full collection of all that was loaded would hold up a flash
    gc.set_threshold(1000)  # and so would a rare, large one
    stops = (signal.SIGINT, signal.SIGTERM)
    handlers = [signal.signal(stop, lambda *_: QTimer.singleShot(0, window.quit)) for stop in stops]
    heartbeat = QTimer()  # Python sees a signal only while it runs
    heartbeat.timeout.connect(lambda: None)
    heartbeat.start(200)
    window.showFullScreen() if fullscreen else window.show()
    window.activateWindow()
    start_qt().exec()
    for stop, handler in zip(stops, handlers, strict=True):
        signal.signal(stop, handler)


def _report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """Log an error in a slot. PyQt's own handler would abort the process."""
    log.error("Something went wrong: %s", error, exc_info=(kind, error, trace))

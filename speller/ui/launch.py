"""Starts Qt, and runs one window until it is closed."""

import gc
import logging
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import cache
from types import TracebackType
from typing import TypeVar

from PyQt5.QtCore import Qt, QTimer
from PyQt5.QtWidgets import QApplication

from speller.languages import translate
from speller.live.session import Session
from speller.live.watch import Watch
from speller.people.folders import DataFolder
from speller.ui.run_window import RunWindow
from speller.ui.user_screen.matrix import synced_frame_s
from speller.ui.widgets.basics import column, label, panel
from speller.ui.widgets.theme import apply_theme
from speller.ui.window import Window

log = logging.getLogger(__name__)

Result = TypeVar("Result")

WAITING = "Waiting for the amplifier. Spelling starts as soon as it is there."
SWITCH_S = 0.0005  # how long another thread may keep a flash waiting for the interpreter


def show_session(session: Session, title: str, *, fullscreen: bool, restarts: bool) -> None:
    application()
    run(RunWindow(session, title, restarts=restarts), fullscreen=fullscreen)


def show_waiting(
    connect: Callable[[], Result], giving_up: threading.Event, watch: Watch, *, fullscreen: bool
) -> Result:
    """Keep the watch until `connect` returns. Closing the window sets `giving_up`."""
    application()
    window, timer = Window("Waiting – P300 speller"), QTimer()
    words = label(translate(WAITING, watch.language), "title")
    window.pages.addWidget(panel(column(words), margin=80))
    window.attend(watch)
    with ThreadPoolExecutor(1) as executor:
        connecting = executor.submit(connect)
        timer.timeout.connect(lambda: window.quit() if connecting.done() else None)
        timer.start(100)
        run(window, fullscreen=fullscreen)
        timer.stop()
        giving_up.set()
    return connecting.result()


def show_application(data: DataFolder) -> None:
    from speller.ui.app.application import Application

    application()
    run(Application(data))


@cache
def application() -> QApplication:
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
    application().exec()
    for stop, handler in zip(stops, handlers, strict=True):
        signal.signal(stop, handler)


def _report(kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
    """PyQt's own answer to an error in a slot is to abort, in the middle of someone's sentence."""
    log.error("Something went wrong: %s", error, exc_info=(kind, error, trace))

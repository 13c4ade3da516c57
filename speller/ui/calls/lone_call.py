"""The sentinel's window: a call with no speller behind it."""

from contextlib import closing
from functools import cache

from PyQt5.QtCore import Qt, QTimer
from PyQt5.QtWidgets import QApplication

from speller.languages import translate
from speller.live.watch import QUIET_S, Call
from speller.people.person import Person
from speller.people.stored_call import StoredCall
from speller.system.keep_awake import KeepAwake
from speller.ui.calls.call_screen import CallScreen
from speller.ui.calls.sentinel import POLL_S, Sentinel
from speller.ui.widgets.theme import apply_theme


@cache
def _application() -> QApplication:
    apply_theme(application := QApplication(["P300 speller"]))
    return application


def call_for(sentinel: Sentinel) -> bool:
    """Until the speller is back, or someone has answered. Returns whether they have."""
    application, screen, timer = _application(), CallScreen(), QTimer()
    own, name = not sentinel.help_is_open, sentinel.name
    cause = translate("The speller has crashed or frozen: start it again.", sentinel.language)
    call = Call(name, own, cause, sentinel.language)
    needed = True

    def look() -> None:
        nonlocal needed
        needed = sentinel.must_call and not sentinel.relieved
        screen.present(call) if needed else application.quit()

    screen.setWindowTitle("A call – P300 speller")
    screen.setWindowFlag(Qt.WindowType.WindowStaysOnTopHint)
    screen.answered.connect(application.quit)
    screen.present(call)
    screen.showFullScreen()
    timer.timeout.connect(look)
    timer.start(round(1000 * POLL_S))
    with closing(KeepAwake()):
        application.exec()
    timer.stop()
    screen.present(None)
    if needed:
        sentinel.answered(QUIET_S)
        StoredCall(Person(name, sentinel.folder)).set(False)
    return needed

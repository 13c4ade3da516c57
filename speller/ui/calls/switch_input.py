"""Listens to the person's switch, and keeps it from pressing anything of the carer's."""

import logging
import math
import time

from PyQt5.QtCore import QEvent, QObject, QPoint, Qt, QTimer, pyqtSignal
from PyQt5.QtGui import QCursor, QKeyEvent
from PyQt5.QtWidgets import QApplication, QLineEdit, QPlainTextEdit

from speller.errors import SpellerError
from speller.safety.calls import Call
from speller.safety.link import Link
from speller.safety.switch import Press, Switch
from speller.system.notices import Notice
from speller.ui.calls.inputs import MOUSE, PRESSES, GlobalInput, name_in, switch_name

log = logging.getLogger(__name__)

TICK_MS = 40
MOVED_S, MOVED_PIXELS = 3.0, 8  # a click so soon after a movement may be a carer's
PERSONS = "persons"  # the property of a widget on which every click is the person's
STUCK = "The switch is stuck, so the person cannot use it. Check it, and its cable."
DEAF = "The switch cannot be heard while another program has the focus. Click on the speller."

_UP = (QEvent.Type.KeyRelease, QEvent.Type.MouseButtonRelease)
_INPUT = frozenset((*PRESSES, *_UP, QEvent.Type.ShortcutOverride))


class SwitchInput(QObject):
    """A long press calls for help through the link. A short one emits `pressed`, with its time.

    A carer keeps the same key with Alt or in a field of text, and the same button once they have
    moved the pointer off the person's screen.
    """

    pressed = pyqtSignal(float)
    _heard = pyqtSignal(str, bool, float)

    def __init__(self, link: Link, name: str) -> None:
        super().__init__()
        self._link, self._name = link, name
        self._switch = Switch(self._act)
        self._notice = Notice(log, "The switch works again.")
        self._pointer, self._moved_s = QCursor.pos(), -math.inf
        self._call: Call | None = None
        self._heard.connect(self._take)
        self._global = GlobalInput(
            lambda name, is_down: self._heard.emit(name, is_down, time.monotonic()),
            mouse=name.startswith(MOUSE),
        )
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._follow)
        self._timer.start(TICK_MS)
        if application := QApplication.instance():
            application.installEventFilter(self)

    def close(self) -> None:
        self._timer.stop()
        self._name = ""
        self._global.close()
        self._notice.withdraw()
        if application := QApplication.instance():
            application.removeEventFilter(self)

    def eventFilter(self, receiver: QObject | None, event: QEvent | None) -> bool:
        if not event or event.type() not in _INPUT or name_in(event) != self._name:
            return False
        repeats = isinstance(event, QKeyEvent) and event.isAutoRepeat()
        if event.type() in _UP:
            if not repeats:
                self._take(self._name, False, time.monotonic())
            return False
        if event.type() in PRESSES and not repeats:
            self._take(self._name, True, time.monotonic())
        if self._is_the_carers_click() or self._may_be_the_carers_key(event):
            return False
        event.accept()  # or it would still count as a shortcut
        return True

    def _take(self, name: str, is_down: bool, time_s: float) -> None:
        if name and name == self._name and not (is_down and self._is_the_carers_click()):
            self._switch.set(is_down, time_s)

    def _may_be_the_carers_key(self, event: QEvent) -> bool:
        """It counts as the switch all the same, since a carer may have left a field open."""
        if not isinstance(event, QKeyEvent):
            return False
        field = QApplication.focusWidget()
        is_typing = isinstance(field, QLineEdit | QPlainTextEdit) and not field.isReadOnly()
        has_alt = bool(event.modifiers() & Qt.KeyboardModifier.AltModifier)
        return is_typing or (has_alt and self._name != "Alt")

    def _is_the_carers_click(self) -> bool:
        if not self._name.startswith(MOUSE):
            return False
        self._follow_the_pointer()
        under = QApplication.widgetAt(self._pointer)
        while under and not under.property(PERSONS):
            under = under.parentWidget()
        return not under and time.monotonic() - self._moved_s < MOVED_S

    def _follow_the_pointer(self) -> None:
        if (QCursor.pos() - self._pointer).manhattanLength() > MOVED_PIXELS:
            self._pointer, self._moved_s = QCursor.pos(), time.monotonic()

    def _keep_the_pointer_off_the_answer(self) -> None:
        """It lies where a carer last clicked, and a hand on the mouse may move it a little."""
        before, self._call = self._call, self._link.shown_call
        if self._call and not before and (screen := QApplication.primaryScreen()):
            room = screen.geometry()
            self._pointer = QPoint(room.left() + MOVED_PIXELS, room.center().y())
            QCursor.setPos(self._pointer)

    def _follow(self) -> None:
        now_s, state = time.monotonic(), QApplication.applicationState()
        is_deaf = state != Qt.ApplicationState.ApplicationActive and not self._global.works
        if is_deaf:  # its release would never be heard
            self._switch.set(False, now_s)
        if self._name.startswith(MOUSE):
            self._follow_the_pointer()
            self._keep_the_pointer_off_the_answer()
        self._switch.follow(now_s)
        self._notice.set(DEAF if is_deaf else STUCK if self._switch.is_stuck(now_s) else "")

    def _act(self, press: Press, began_s: float) -> None:
        self._link.set(True) if press is Press.LONG else self.pressed.emit(began_s)


class KeptSwitch(QObject):
    """Listens to the switch that a link's terms name, for as long as its watch or a call is on."""

    pressed = pyqtSignal(float)

    def __init__(self) -> None:
        super().__init__()
        self._wanted: tuple[Link, str] | None = None
        self._input: SwitchInput | None = None

    def follow(self, link: Link, name: str) -> None:
        """To be called several times a second."""
        wanted = (link, name) if name and (link.is_on or link.call) else None
        if wanted == self._wanted:
            return
        self.close()
        self._wanted = wanted
        try:
            self._input = wanted and SwitchInput(link, switch_name(name))
        except SpellerError as error:
            log.warning("The person has no switch: %s.", error)
        if self._input:
            self._input.pressed.connect(self.pressed)

    def close(self) -> None:
        if self._input:
            self._input.close()
        self._wanted = self._input = None

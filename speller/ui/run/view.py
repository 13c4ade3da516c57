"""A session on the screen: the person's screen and the operator's panel."""

import logging
import math
import time
from collections.abc import Callable

from PyQt5.QtCore import Qt, QTimer, pyqtSignal
from PyQt5.QtGui import QGuiApplication, QImageReader, QScreen
from PyQt5.QtWidgets import QWidget

from acquisition.sources.simulated import SimulatedSource
from speller.audio.voice import Voice
from speller.engine.layout import Action
from speller.engine.stimuli import Stimuli
from speller.languages import translate
from speller.live.session import Session, View
from speller.live.type_elsewhere import TYPING_ELSEWHERE, Keyboard
from speller.system.keep_awake import KeepAwake
from speller.ui.calls.switch_input import PERSONS
from speller.ui.operator.panel import OperatorPanel
from speller.ui.run.emergency_stop import EmergencyStop
from speller.ui.run.key_shield import KeyShield
from speller.ui.user_screen.flasher import Flasher
from speller.ui.user_screen.matrix import synced_frame_s
from speller.ui.user_screen.screen import UserScreen
from speller.ui.user_screen.sight import Sight
from speller.ui.user_screen.sign import Sign
from speller.ui.user_screen.unspoken_words import UnspokenWords
from speller.ui.widgets import theme
from speller.ui.widgets.basics import column, fill, panel, row
from speller.workflows.connection import is_simulated

log = logging.getLogger(__name__)

PANEL_KEY = "F2"
HINT_S = 20.0  # for which the screen names that key
OPEN_AT_NIGHT_S = 60.0  # after which the panel closes, since the person cannot close it
TICK_MS = 25
PANEL_EVERY_S = 0.25
LOOK_EVERY_S, LOOK_S = 0.4, 0.02  # how often the screen is read, and how long that may take
REDRAW_S = 0.04  # the time that redrawing the panel may take


def other_monitor(widget: QWidget) -> QScreen | None:
    return next((s for s in QGuiApplication.screens() if s is not widget.screen()), None)


def _warn_of_lost_picture(stimuli: Stimuli) -> None:
    if stimuli.style == "face" and stimuli.picture and not QImageReader(stimuli.picture).canRead():
        log.warning("The picture %s cannot be read, so our drawing is used.", stimuli.picture)


class RunView(QWidget):
    """Emits `finished` once, when the session has ended or `stop` was called.

    The person's screen fills a `second_monitor`. With one monitor, a live run shows the panel only
    when the carer opens it, and redraws it only between trials, so that it does not distract.
    Night closes the panel on any monitor.

    Attributes
    ----------
    warnings
        Gives the number of warnings that wait for the carer.
    """

    finished = pyqtSignal()
    stop_pressed = pyqtSignal()
    said = pyqtSignal(str)
    rearranged = pyqtSignal()

    def __init__(
        self,
        session: Session,
        second_monitor: QScreen | None = None,
        own_monitor: QScreen | None = None,
        note: str = "",
    ) -> None:
        super().__init__()
        plan, source = session.run.plan, session.acquisition.source
        self.session = session
        frame_s = synced_frame_s(second_monitor or own_monitor or self.screen())
        self.user_screen = UserScreen(plan.stimuli, frame_s, plan.writing.language)
        self.warnings: Callable[[], int] = int
        self.is_dark = False
        self._simulated = translate("Simulated EEG", plan.writing.language) * is_simulated(source)
        self._hint_until_s = math.inf
        self.operator_panel = OperatorPanel(session, note, wide=second_monitor is not None)
        self.unspoken = UnspokenWords()
        voice = plan.writing.voice_settings
        self._voice = Voice(voice, self.unspoken.show_words) if plan.speaks else None
        self._flasher = Flasher(session, self.user_screen.matrix)
        self._panel_stands_still = source.live and not (
            second_monitor or isinstance(source, SimulatedSource)
        )
        self._redrawn_s = self._opened_s = 0.0
        self._stopped = False
        self._shown_state: object = None
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._tick)
        self.operator_panel.stop.clicked.connect(self.stop_pressed)
        self._held: list[EmergencyStop | KeyShield | Keyboard | KeepAwake | Sight] = []
        self._sight: Sight | None = None
        self._sign: Sign | None = None
        self._looked_s = 0.0
        self._side = side = panel(column(self.operator_panel), margin=12)
        self._opens_by_day = bool(second_monitor or source.script or not source.live)
        self.user_screen.clicked.connect(self.toggle_panel)
        self.user_screen.setProperty(PERSONS, True)
        job = plan.side_jobs.get(TYPING_ELSEWHERE)
        self._keyboard = job if isinstance(job, Keyboard) else None
        fill(side, theme.BACKGROUND)
        fill(self, theme.BLACK)
        if second_monitor:
            self.user_screen.setGeometry(second_monitor.geometry())
            self.user_screen.showFullScreen()
            self._sign = Sign()  # the person's own monitor may face away from the room
            self.setLayout(column(self.unspoken, (self._sign, 1), (side, 4)))
        else:
            side.setMinimumWidth(330)
            both = row((self.user_screen, 5), (side, 2), gap=0)
            self.setLayout(column(self.unspoken, (both, 1)))
        side.setVisible(self._opens_by_day)

    @property
    def running(self) -> bool:
        return self._timer.isActive()

    @property
    def is_quiet(self) -> bool:
        """Whether the panel is closed, so that nothing is shown for the carer."""
        return self._side.isHidden()

    def toggle_panel(self) -> None:
        self._open_panel(self.is_quiet)

    def press_switch(self, time_s: float) -> None:
        """Unless the key was one that the speller itself was typing into another program."""
        if not (self._keyboard and self._keyboard.was_typing(time_s)):
            self.session.press_switch()

    def halt(self) -> None:
        """Stop all flashing, and open the panel, which has Resume."""
        self.operator_panel.halt()
        self._open_panel(True)

    def start(self) -> None:
        self._hint_until_s = time.monotonic() + HINT_S
        self._held = [KeepAwake(), stop := EmergencyStop()]
        stop.pressed.connect(self.halt)
        if self._keyboard:
            self._held += [KeyShield(self.session.run.plan.writing.send_enter), self._keyboard]
        if (watch := self.session.run.plan.watch) and not watch.terms.demo:
            self._sight, self.session.seen_s = Sight(self.user_screen.matrix), time.monotonic()
            self._held.append(self._sight)
        _warn_of_lost_picture(self.session.run.plan.stimuli)
        self.user_screen.setFocus()  # so that no stray key presses a button
        self.session.start()
        self._timer.start(TICK_MS)

    def stop(self) -> None:
        if self._stopped:
            return
        self._stopped = self.session.halted = True
        self._timer.stop()
        while self._held:
            self._held.pop().close()
        self._flasher.stop()
        if self._voice:
            self._voice.close()
        if self.user_screen.isWindow():
            self.user_screen.close()
        self.finished.emit()

    def _open_panel(self, is_open: bool) -> None:
        self._side.setVisible(is_open)
        self._shown_state, self._opened_s = None, time.monotonic()
        if not is_open:
            self.user_screen.setFocus()
        self.rearranged.emit()

    def _follow_the_night(self) -> None:
        if self.user_screen.is_dark != self.is_dark:
            self.is_dark = not self.is_dark
            pointer = Qt.CursorShape.BlankCursor if self.is_dark else Qt.CursorShape.ArrowCursor
            self.user_screen.setCursor(pointer)
            self.unspoken.show_words("")
            self._open_panel(self._opens_by_day and not self.is_dark)
        is_forgotten = time.monotonic() - self._opened_s > OPEN_AT_NIGHT_S
        is_held = self.session.halted or self.session.paused
        if self.is_dark and is_forgotten and not (self.is_quiet or is_held):
            self._open_panel(False)

    def _news(self, view: View) -> str:
        """For the person, on where their words go."""
        plan, is_writing = self.session.run.plan, view.prompt and not view.prompt.resting
        if self._keyboard and is_writing and QGuiApplication.focusWindow():
            return translate("No other program has the keyboard", plan.writing.language)
        return plan.watch.state.delivery.of_messages(plan.writing.language) if plan.watch else ""

    def _tag(self) -> str:
        """The carer's few words on the person's screen."""
        watch, hint = self.session.run.plan.watch, ""
        key = "Click" if watch and watch.terms.switch.upper() == PANEL_KEY else PANEL_KEY
        if self.is_quiet and (count := self.warnings()):
            hint = f"{key}: {count} warning{'s' * (count > 1)}"
        elif self.is_quiet and time.monotonic() < self._hint_until_s:
            hint = f"{key}: the carer's panel"
        return " · ".join(filter(None, [self._simulated, hint]))

    def _say(self, text: str) -> None:
        self.said.emit(text)
        if self._voice:
            self._voice.say(text, self.session.run.plan.task.volume)
        else:
            self.unspoken.show_words(text)

    def _look_at_the_screen(self, view: View) -> None:
        """Between two flashes, unless that would make it much too late."""
        waited_s = time.monotonic() - self._looked_s
        is_due = waited_s > LOOK_EVERY_S * (1 if self._flasher.has_time(LOOK_S) else 2)
        if self._sight and is_due:
            self._looked_s, page = time.monotonic(), self.user_screen.matrix.page
            cells = view.prompt.help_cells if view.prompt and view.prompt.page == page else ()
            if self._sight.look(cells, may_return=not self._is_the_carers_turn()):
                self.session.seen_s = self._looked_s

    def _is_the_carers_turn(self) -> bool:
        """One who has answered needs the screen, to start the amplifier's program again."""
        session, watch = self.session, self.session.run.plan.watch
        return session.halted or bool(watch and watch.excused_s and session.acquisition.problem)

    def _tick(self) -> None:
        session, view = self.session, self.session.view
        while session.selections:
            selected = session.selections.popleft()
            self.user_screen.show_selection(selected, session.clock.speed)
            if selected.said:
                self._say(selected.said)
            elif selected.key and selected.key.action in (Action.FORGET, Action.VISITORS):
                self.unspoken.show_words("")
        self._look_at_the_screen(view)
        warns = self.is_quiet and self.warnings() > 0
        self.user_screen.follow(view, self._news(view), self._tag(), warns=warns)
        self._follow_the_night()
        if self._sign:
            self._sign.show_words(self.user_screen.sign.words)
        if view.finished and not self.user_screen.is_showing_a_selection:
            self.stop()
            return
        state = (view.prompt, view.waiting, session.paused, session.halted, view.signal is None)
        may_move = not self._panel_stands_still or view.waiting or state != self._shown_state
        due = time.monotonic() - self._redrawn_s > PANEL_EVERY_S
        if may_move and due and not self.is_quiet and self._flasher.has_time(REDRAW_S):
            self._redrawn_s, self._shown_state = time.monotonic(), state
            self.operator_panel.follow(view)

"""Shows each of a session's flashes at its deadline, and reports when it was really shown."""

from collections.abc import Callable

from PyQt5.QtCore import QObject, Qt, QTimer

from speller.engine.engine import Stimulus
from speller.live.session import LATE_S, Session
from speller.ui.user_screen.matrix import Matrix

POLL_MS = 5


class Flasher(QObject):
    """With vertical sync, a flash lasts whole frames and starts at the one nearest its deadline."""

    def __init__(self, session: Session, matrix: Matrix) -> None:
        super().__init__()
        self._session = session
        self._matrix = matrix
        self._next: Stimulus | None = None
        self._flashing = False
        self._lead_s = (matrix.frame_s or 0) / 2  # how long a change takes to reach the screen
        self._asked_s = 0.0
        self._poll = self._timer(self._look, once=False)
        self._on = self._timer(self._light)
        self._off = self._timer(self._darken)
        self._poll.start(POLL_MS)

    def stop(self) -> None:
        for timer in (self._poll, self._on, self._off):
            timer.stop()
        self._darken()

    def has_time(self, seconds: float) -> bool:
        """Whether this thread may be busy for so long without delaying a flash."""
        return not (self._flashing or 0 <= self._on.remainingTime() < 1000 * seconds)

    def _timer(self, action: Callable[[], None], *, once: bool = True) -> QTimer:
        timer = QTimer(self)
        timer.setTimerType(Qt.TimerType.PreciseTimer)
        timer.setSingleShot(once)
        timer.timeout.connect(action)
        return timer

    def _look(self) -> None:
        view, clock = self._session.view, self._session.clock
        if self._flashing and not self._session.halted:
            return
        if (lit := () if self._session.halted else view.lit) != self._matrix.lit:
            self._matrix.light(lit)
        if view.upcoming and view.upcoming is not self._next:
            self._next = view.upcoming
            wait_s = (view.upcoming.due_s - clock.now_s()) / clock.speed - self._lead_s
            self._on.start(max(0, round(1000 * wait_s)))

    def _light(self) -> None:
        stimulus = self._session.view.upcoming
        if stimulus and stimulus is self._next and not self._session.halted:
            self._flashing, self._asked_s = True, self._session.clock.now_s()
            self._matrix.show_page(stimulus.trial.prompt.page)
            self._matrix.light(stimulus.cells, lambda: self._shown(stimulus))
        else:
            self._next = None

    def _shown(self, stimulus: Stimulus) -> None:
        clock, frame_s = self._session.clock, self._matrix.frame_s
        onset_s, length_s = clock.now_s(), stimulus.duration_s / clock.speed
        late_s = (onset_s - stimulus.due_s) / clock.speed
        self._session.shown(stimulus, onset_s, max(0, round(late_s / (frame_s or LATE_S))))
        if frame_s:
            length_s = max(1, round(length_s / frame_s)) * frame_s
        else:
            took_s = min((onset_s - self._asked_s) / clock.speed, LATE_S / 2)
            self._lead_s += (took_s - self._lead_s) / 8
        self._off.start(max(0, round(1000 * (length_s - self._lead_s))))

    def _darken(self) -> None:
        self._flashing = False
        self._matrix.light(())

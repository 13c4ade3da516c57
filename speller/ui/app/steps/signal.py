"""Step 3: check that every electrode gives EEG."""

from PyQt5.QtCore import QTimer

from speller.live.run import Plan
from speller.live.session import Session
from speller.live.signal_monitor import REPORT_S
from speller.ui.app.steps.page import StepPage
from speller.ui.app.workspace import Step, Workspace
from speller.ui.operator.maps import HeadMap
from speller.ui.operator.panel import signal_summary
from speller.ui.operator.plots import Traces
from speller.ui.widgets.basics import button, column, label, row

LEGEND = "✓ good    ! noisy    ~ mains hum    – flat    × at its limit"
ALL_WELL = "The signal is good. A blink should show in the traces at the front of the head."


class SignalStep(StepPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._session: Session | None = None
        self.title, self.advice, self._facts = label(role="title"), label(), label(role="note")
        self._head, self._traces = HeadMap(), Traces()
        self.next = button(
            "&Next: calibration", lambda: workspace.go.emit(Step.CALIBRATION), "primary"
        )
        self._timer = QTimer(self)
        self._timer.timeout.connect(self._follow)
        left = column(self.title, (self._head, 1), label(LEGEND, "note"))
        self.arrange(
            (row((left, 1), (self._traces, 1), gap=24), 1),
            self.advice,
            row((self._facts, 1), self.next),
        )

    def missing(self) -> str:
        if self.workspace.recording:
            return "A recording has no electrodes to check. Its signal shows while it is replayed."
        return super().missing()

    def enter(self) -> None:
        assert self.workspace.connection
        self._session = Session(self.workspace.connection.acquisition, Plan())
        self._session.start()
        self._timer.start(round(1000 * REPORT_S))
        self._follow()
        self.next.setFocus()

    def leave(self) -> None:
        self._timer.stop()
        session, self._session = self._session, None
        if session:
            session.close()

    def _follow(self) -> None:
        assert self._session
        view, info = self._session.view, self._session.run.info
        self.title.setText(signal_summary(view))
        if view.signal:
            self._head.show_report(view.signal)
            self._traces.show_report(view.signal)
            self.advice.setText("\n".join([*view.link.advice(), *view.signal.advice]) or ALL_WELL)
        if view.waiting:
            self.title.setText("No signal")
            self.advice.setText(
                f"{view.waiting}. Check its power and cables; it reconnects by itself."
            )
        self._facts.setText(
            f"{info.name} · {view.rate_hz:.1f} Hz (nominally {info.rate_hz:g}) · "
            f"{view.link.lost} samples lost"
        )

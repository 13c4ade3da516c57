"""The carer's application: five steps in the window, and the runs that they start."""

from functools import partial

from PyQt5.QtCore import QObject
from PyQt5.QtWidgets import QProgressBar, QStackedWidget

from speller.people.folders import DataFolder
from speller.safety.link import SETTING_UP_S
from speller.ui.app.steps.amplifier import AmplifierStep
from speller.ui.app.steps.calibration import CalibrationStep
from speller.ui.app.steps.person import PersonStep
from speller.ui.app.steps.signal import SignalStep
from speller.ui.app.steps.spelling import SpellingStep
from speller.ui.app.workspace import Step, Workspace
from speller.ui.run.view import PANEL_KEY
from speller.ui.widgets.basics import STRETCH, button, column, label, panel, row
from speller.ui.window import Window
from speller.workflows.spelling import open_call

STOP_WAITING = f"Stop waiting, and &set up for {SETTING_UP_S / 60:g} minutes"
FAILURE = object()  # the cause, in the banner, of the last job that has failed
STOP_NOTE = f"{PANEL_KEY} closes this panel. Stop leads to the settings and the checks."


class Application(QObject):
    """Shows in `window` the current step, or the progress of the job that the carer waits for."""

    def __init__(self, data: DataFolder) -> None:
        super().__init__()
        self.window = window = Window()
        self.workspace = workspace = Workspace(data)
        self.person = PersonStep(workspace)
        self.amplifier = AmplifierStep(workspace)
        self.signal = SignalStep(workspace)
        self.calibration = CalibrationStep(workspace)
        self.spelling = SpellingStep(workspace)
        self.step: Step | None = None
        self._steps = [self.person, self.amplifier, self.signal, self.calibration, self.spelling]
        self._stack = QStackedWidget()
        self.tabs = [
            button(f"&{s + 1}  {s.name.title()}", partial(self.go, s), "step") for s in Step
        ]
        for tab, page in zip(self.tabs, self._steps, strict=True):
            tab.setCheckable(True)
            self._stack.addWidget(page)
        self._guide = panel(column(row(*self.tabs, gap=4), (self._stack, 1), gap=16), margin=16)
        self._doing, self._bar = label(role="title"), QProgressBar()
        self._bar.setTextVisible(False)
        self.stop_waiting = button(STOP_WAITING, workspace.stop_waiting)
        progress = column(STRETCH, self._doing, self._bar, row(self.stop_waiting, STRETCH), STRETCH)
        self._progress = panel(progress, margin=120)
        window.show_page(self._guide)
        workspace.go.connect(self.go)
        workspace.run_ready.connect(self._show_run)
        workspace.jobs.changed.connect(self._show_page)
        workspace.jobs.progressed.connect(self._show_progress)
        workspace.jobs.failed.connect(lambda error: window.banner.tell(str(error), FAILURE))
        workspace.jobs.begun.connect(self._move_on)
        window.run_ended.connect(workspace.end_run)
        window.closing.connect(self._close)

    def open(self) -> None:
        """Begin at the first step, and show any call for help that was left open."""
        self.go(Step.PERSON)
        if watch := open_call(self.workspace.data):
            self.workspace.watch = watch
            self.window.attend(watch)
            watch.withdraw()  # the call stays open, and nobody is spelling yet

    def go(self, step: int) -> None:
        """Open a step, or say what must be done before it."""
        missing = self._steps[step].missing()
        self.window.banner.tell(missing, self.tabs[0])
        if not missing and step != self.step:
            self._leave_step()
            self.window.banner.move_on()
            self.step = Step(step)
            self._stack.setCurrentIndex(step)
            self._steps[step].enter()
        for number, tab in enumerate(self.tabs):
            tab.setChecked(number == self.step)

    def _move_on(self) -> None:
        """What the last attempt has left goes, now that the carer has begun another."""
        self.window.banner.tell("", FAILURE)
        self.window.banner.move_on()

    def _leave_step(self) -> None:
        if self.step is not None:
            self._steps[self.step].leave()

    def _close(self) -> None:
        self._leave_step()
        self.workspace.close()

    def _show_page(self) -> None:
        workspace, was_visible = self.workspace, self._guide.isVisible()
        connection, busy = workspace.connection, workspace.jobs.busy
        self.window.publishing.setVisible(bool(connection and connection.publishes))
        self.window.simulated.setVisible(bool(connection and connection.is_simulated))
        self._bar.setRange(0, 0)
        self._doing.setText(busy if busy.endswith(".") else f"{busy}…")
        self.stop_waiting.setVisible(workspace.is_waiting)
        self.window.show_page(self._progress if busy else self._guide)
        if self._guide.isVisible() and not was_visible and self.step is not None:
            (self._steps[self.step].focusWidget() or self.window).setFocus()

    def _show_progress(self, share: float) -> None:
        self._bar.setRange(0, 100 if share < 1 else 0)
        self._bar.setValue(round(100 * share))

    def _show_run(self, warn_first: bool) -> None:
        session = self.workspace.session
        assert session
        note = STOP_NOTE if (watch := session.run.plan.watch) else ""
        if watch and not warn_first:  # a carer has pressed Start; a command's start is no excuse
            watch.expect_a_run()
        self.window.show_run(session, warn_first=warn_first, note=note)

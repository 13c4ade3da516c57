"""The application's window: five steps, and the run that two of them start."""

from functools import partial

from PyQt5.QtGui import QCloseEvent
from PyQt5.QtWidgets import QProgressBar, QStackedWidget

from speller.people.folders import DataFolder
from speller.ui.app.steps.amplifier import AmplifierStep
from speller.ui.app.steps.calibration import CalibrationStep
from speller.ui.app.steps.person import PersonStep
from speller.ui.app.steps.signal import SignalStep
from speller.ui.app.steps.spelling import SpellingStep
from speller.ui.app.workspace import Step, Workspace
from speller.ui.run.view import RunView, other_monitor
from speller.ui.widgets.basics import STRETCH, button, column, label, panel, row
from speller.ui.window import Window
from speller.workflows.spelling import open_call


class Application(Window):
    def __init__(self, data: DataFolder) -> None:
        super().__init__("P300 speller")
        self.workspace = workspace = Workspace(data)
        self.person = PersonStep(workspace)
        self.amplifier = AmplifierStep(workspace)
        self.signal = SignalStep(workspace)
        self.calibration = CalibrationStep(workspace)
        self.spelling = SpellingStep(workspace)
        self.step = Step.PERSON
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
        self._waiting = panel(column(STRETCH, self._doing, self._bar, STRETCH), margin=120)
        self.pages.addWidget(self._guide)
        self.pages.addWidget(self._waiting)
        workspace.go.connect(self.go)
        workspace.run_ready.connect(self._show_run)
        workspace.jobs.changed.connect(self._show_page)
        workspace.jobs.progressed.connect(self._show_progress)
        workspace.jobs.failed.connect(self.banner.tell)
        self.go(Step.PERSON)
        if watch := open_call(data):
            self.attend(watch)

    def go(self, step: int) -> None:
        missing = self._steps[step].missing()
        self.banner.tell(missing, self.tabs[0])
        if not missing:
            self._steps[self.step].leave()
            self.step = Step(step)
            self._stack.setCurrentIndex(step)
            self._steps[step].enter()
        for number, tab in enumerate(self.tabs):
            tab.setChecked(number == self.step)

    def closeEvent(self, event: QCloseEvent | None) -> None:
        self.hide()  # a search for an amplifier may take a few seconds to end
        super().closeEvent(event)
        if self.run:
            self.run.finished.disconnect()
            self.run.stop()
            self.run = None
        self._steps[self.step].leave()
        self.workspace.close()

    def _show_page(self) -> None:
        before = self.pages.currentWidget()
        connection = self.workspace.connection
        self.publishing.setVisible(bool(connection and connection.publishes))
        self.simulated.setVisible(bool(connection and connection.is_simulated))
        self._bar.setRange(0, 0)
        self._doing.setText(f"{self.workspace.jobs.busy}…")
        self.pages.setCurrentWidget(
            self.run or (self._waiting if self.workspace.jobs.busy else self._guide)
        )
        if self.pages.currentWidget() is not before and self._guide.isVisible():
            (self._steps[self.step].focusWidget() or self).setFocus()

    def _show_progress(self, share: float) -> None:
        self._bar.setRange(0, 100 if share < 1 else 0)
        self._bar.setValue(round(100 * share))

    def _show_run(self) -> None:
        session = self.workspace.session
        assert session
        self.run = RunView(
            session, other_monitor(self) if self.workspace.connection else None, self.screen()
        )
        self.run.finished.connect(self._end_run)
        self.pages.addWidget(self.run)
        self._show_page()
        self.run.start()
        if watch := session.run.plan.watch:
            self.attend(watch)

    def _end_run(self) -> None:
        assert self.run
        self.pages.removeWidget(self.run)
        self.run.user_screen.deleteLater()
        self.run.deleteLater()
        self.run = None
        self.workspace.end_run()

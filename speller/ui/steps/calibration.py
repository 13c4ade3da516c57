"""Step 4: the speller learns this person's response."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

from processing.methods import DEFAULT
from speller.calibration.copy_spelling import CopySpelling
from speller.calibration.fitting import Calibration, calibrate
from speller.calibration.labelled_epochs import LabelledEpochs, cut_epochs
from speller.engine.layout import load_layout
from speller.engine.stimuli import Stimuli
from speller.live.run import Plan
from speller.system.background import Background
from speller.system.files import write_file
from speller.ui.matrix import Matrix
from speller.ui.plots import Response
from speller.ui.steps.page import StepPage
from speller.ui.steps.person import open_report
from speller.ui.widgets import SAFETY, STRETCH, button, column, label, lead, row
from speller.ui.workspace import Step, Workspace
from speller.workflows.report import make_report

INSTRUCTIONS = (
    "Say to the person:\n"
    "“One letter will get a frame. Keep looking at it, and silently count each time that it "
    "flashes. Stay relaxed, and blink between letters.”\n\n"
    "It takes 4 to 9 minutes at the usual pace, and stops by itself once it has learnt enough."
)
FROM_RECORDING = (
    "If the person was copying given letters in this recording, a model can be made from it."
)
MARKS = {"good": "✓", "usable": "✓", "not usable": "×"}


class CalibrationStep(StepPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.title, self.text = label(role="title"), label(role="lead")
        self._safety = label(SAFETY, "warning")
        self.start = button("", self._start, "primary")
        self.report = button("Open the &report", lambda: open_report(self.report_path))
        self.next = button("&Next: spelling", lambda: workspace.go.emit(Step.SPELLING))
        self.report_path = Path()
        self._trainer: Background | None = None
        self._response, self._example = Response(), Matrix(Stimuli(), None)
        self._example.show_page(load_layout("classic").home, marked=15)
        words = column(self.title, self.text, STRETCH)
        self.arrange(
            (row((words, 1), (self._example.widget, 1), (self._response, 1), gap=24), 1),
            self._safety,
            row(self.report, STRETCH, self.next, self.start),
        )

    def enter(self) -> None:
        live = not self.workspace.recording
        self.title.setText("Calibration")
        self.text.setText(INSTRUCTIONS if live else FROM_RECORDING)
        self.start.setText("&Start calibration" if live else "&Calibrate from the recording")
        self._safety.setVisible(live)
        self.report.hide()
        self._response.hide()
        self._example.widget.setVisible(live)
        lead(self.start, self.next)

    def leave(self) -> None:
        if self._trainer:
            self._trainer.close()
            self._trainer = None

    def _start(self) -> None:
        workspace = self.workspace
        if recording := workspace.recording:
            self._train(lambda: cut_epochs([recording], DEFAULT), recording.run.get("stimuli"))
            return
        desk, amplifier, settings = workspace.desk, workspace.amplifier, workspace.settings
        assert desk and amplifier
        task: CopySpelling

        def plan() -> Plan:
            nonlocal task
            made, task = desk.calibration(settings, workspace.course)
            return made

        workspace.start_run(
            plan,
            lambda: self._train(lambda: task.examples(amplifier.info), settings.stimuli.shaping()),
        )

    def _train(self, cut: Callable[[], LabelledEpochs], stimuli: dict[str, Any] | None) -> None:
        person = self.workspace.person
        assert person
        trainer = self._trainer = self._trainer or Background()

        def work() -> tuple[Calibration, LabelledEpochs]:
            examples = cut()
            calibration, report = trainer.submit(_train, examples, stimuli, person.name).result()
            path = person.new_model_path() if calibration.verdict.usable else None
            if path:
                write_file(path, calibration.model.to_bytes())
            self.report_path = person.report_path(path)
            write_file(self.report_path, report.encode())
            return calibration, examples

        self.workspace.jobs.run("Learning the response", work, lambda both: self._show(*both))

    def _show(self, calibration: Calibration, examples: LabelledEpochs) -> None:
        self.leave()
        verdict = calibration.verdict
        letters = calibration.model.description.figures["letter_accuracy"][:5]
        figures = (
            f"Letters right after {len(letters)} sequences: {letters[-1]:.0%}. " if letters else ""
        )
        figures += f"Single-flash AUC: {verdict.auc:.2f}, where 0.5 is chance."
        self.title.setText(f"{MARKS[verdict.grade]} The calibration is {verdict.grade}")
        self.text.setText(f"{verdict.cause}\n\n{verdict.next_step}\n\n{figures}")
        self.start.setText("Calibrate a&gain")
        self._response.start(examples.channels, calibration.model.description.epochs.times_s)
        self._response.add(examples.epochs, examples.target)
        self._example.widget.hide()
        self._response.show()
        self.report.show()
        lead(*((self.next, self.start) if verdict.usable else (self.start, self.next)))


def _train(
    examples: LabelledEpochs, stimuli: dict[str, Any] | None, name: str
) -> tuple[Calibration, str]:
    calibration = calibrate(examples, "default", stimuli)
    return calibration, make_report(calibration, examples, name)

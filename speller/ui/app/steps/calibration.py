"""Step 4: calibrate, and read the verdict."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from speller.calibration.copy_spelling import as_shown, choose_cues
from speller.engine.paradigms import RSVP
from speller.engine.stimuli import Stimuli
from speller.errors import SpellerError
from speller.languages import translate
from speller.live.run import Plan
from speller.system.background import Background
from speller.ui.app.steps.page import StepPage
from speller.ui.app.steps.person import open_report
from speller.ui.app.workspace import Step, Workspace
from speller.ui.operator.plots import Response
from speller.ui.user_screen.matrix import Matrix
from speller.ui.user_screen.rsvp import matrix_for
from speller.ui.widgets.basics import SAFETY, STRETCH, button, column, label, make_primary, row
from speller.workflows.calibrating import (
    CuedRun,
    Outcome,
    SaveOptions,
    TrainingData,
    recorded_training_data,
    train_and_save,
)

TO_THE_PERSON = (
    "One key will get a frame. Keep looking at it, and silently count each time that it "
    "flashes. Stay relaxed, and blink between keys."
)
ONE_AT_A_TIME = (
    "One key will be shown with a frame. Then keys appear one after another in the same place. "
    "Silently count each time that yours appears. Stay relaxed, and blink between keys."
)
INSTRUCTIONS = (
    "Say to the person:\n“{}”\n\n"
    "It takes 4 to 9 minutes at the usual pace, and stops by itself once it has learnt enough. "
    "Or start writing now: the first six letters are slow, while the speller learns from them."
)
FROM_RECORDING = (
    "If the person was copying given letters in this recording, a model can be made from it."
)
SOMEBODY = "The recording may be somebody else's."
MARKS = {"good": "✓", "usable": "✓", "not usable": "×"}


class CalibrationStep(StepPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.title, self.text = label(role="title"), label(role="lead")
        self._safety = label(SAFETY, "warning")
        self.start = button("", self._start, "primary")
        self.report = button("Open the &report", lambda: open_report(self.report_path))
        self.next = button("&Next: spelling", lambda: workspace.go.emit(Step.SPELLING))
        self.use = button("&Use it all the same", self._use)
        self.write_now = button("Start &writing now", self._write_now)
        self.report_path = Path()
        self._model_path: Path | None = None
        self._trainer: Background | None = None
        self.board = button("Use the &Yes/No board", self._use_board)
        self._figures = label(role="note")
        self._response, self._example, self._place = Response(), Matrix(Stimuli(), None), column()
        self._place.addWidget(self._response)
        words = column(self.title, self.text, STRETCH, self._figures)
        self.arrange(
            (row((words, 1), (self._place, 1), gap=24), 1),
            self._safety,
            row(self.report, self.use, self.board, STRETCH, self.write_now, self.next, self.start),
        )

    def enter(self) -> None:
        live = not self.workspace.recording
        self.title.setText("Calibration")
        settings = self.workspace.settings
        english = ONE_AT_A_TIME if settings.stimuli.paradigm == RSVP else TO_THE_PERSON
        words = translate(english, settings.writing.language)
        self.text.setText(INSTRUCTIONS.format(words) if live else FROM_RECORDING)
        self._figures.clear()
        self.board.hide()
        self._show_example()
        self.start.setText("&Start calibration" if live else "&Calibrate from the recording")
        self._safety.setVisible(live)
        self.write_now.setVisible(live)
        self.report.hide()
        self.use.hide()
        self._response.hide()
        self._example.widget.setVisible(live)
        make_primary(self.start, self.next)

    def leave(self) -> None:
        if self._trainer:
            self._trainer.close()
            self._trainer = None

    def _show_example(self) -> None:
        """Show the first page of the person's layout, as it will look in the calibration."""
        settings = self.workspace.settings
        self._example.widget.deleteLater()
        self._example = matrix_for(replace(settings.stimuli, size=1, photodiode=False), None)
        self._place.addWidget(self._example.widget)
        with suppress(SpellerError):  # a layout that has gone is named when the run starts
            page = settings.writing.load_layout().home
            self._example.show_page(as_shown(page), choose_cues(page, 1)[0])

    def _use_board(self) -> None:
        settings = self.workspace.settings
        self.workspace.save(replace(settings, writing=replace(settings.writing, layout="yes-no")))
        self.board.hide()

    def _start(self) -> None:
        workspace = self.workspace
        if recording := workspace.recording:
            self._train(lambda: recorded_training_data([recording]), SaveOptions(ask=SOMEBODY))
            return
        cued: CuedRun

        def plan() -> Plan:
            nonlocal cued
            assert workspace.connection and workspace.person
            cued = CuedRun(
                workspace.connection, workspace.person, workspace.settings, workspace.cue_settings
            )
            return cued.plan

        workspace.start_run(
            plan, lambda view: self._train(lambda: cued.training_data(view.link), SaveOptions())
        )

    def _train(self, training_data: Callable[[], TrainingData], saving: SaveOptions) -> None:
        person = self.workspace.person
        assert person
        trainer = self._trainer = self._trainer or Background()
        self.workspace.jobs.run(
            "Learning the response",
            lambda: train_and_save(training_data(), person, saving, executor=trainer),
            self._show,
        )

    def _write_now(self) -> None:
        self.workspace.spelling = replace(self.workspace.spelling, uncalibrated=True)
        self.workspace.go.emit(Step.SPELLING)

    def _use(self) -> None:
        assert self._model_path
        self.workspace.use_model(self._model_path)
        self.use.hide()
        self.text.setText(self.text.text().replace("So it is not in use.", "It is in use now."))

    def _show(self, outcome: Outcome) -> None:
        self.leave()
        calibration, examples = outcome.calibration, outcome.training_data.examples
        self.report_path, self._model_path = outcome.report_path, outcome.model_path
        self.use.setVisible(bool(outcome.doubt))
        if outcome.in_use:
            self.workspace.reload_model()
        if self.workspace.recording and outcome.model_path:
            self.workspace.recordings_model = calibration.model
        verdict = calibration.verdict
        letters = calibration.model.description.figures["letter_accuracy"][:5]
        figures = (
            f"Letters right after {len(letters)} sequences: {letters[-1]:.0%}. " if letters else ""
        )
        self._figures.setText(
            f"For researchers: {figures}Single-flash AUC: {verdict.auc:.2f}, where 0.5 is chance."
        )
        on_board = self.workspace.settings.writing.layout == "yes-no"
        self.board.setVisible(verdict.suits_the_board and not on_board)
        next_step = f"{outcome.doubt} So it is not in use." if outcome.doubt else verdict.next_step
        self.title.setText(f"{MARKS[verdict.grade]} The calibration is {verdict.grade}")
        self.text.setText("\n\n".join([verdict.cause, next_step, verdict.pace]))
        self.start.setText("Calibrate a&gain")
        self._response.start(examples.channels, calibration.model.description.epochs.times_s)
        self._response.add(examples.epochs, examples.target)
        self._example.widget.hide()
        self._response.show()
        self.report.show()
        self.write_now.hide()
        make_primary(*((self.next, self.start) if verdict.usable else (self.start, self.next)))

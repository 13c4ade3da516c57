"""Calibrating: gather labelled epochs, live or from recordings; train; and keep the result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from acquisition import Recording
from processing import ProcessingError
from processing.methods import find_method
from processing.training import Progress
from speller.calibration.copy_spelling import CopySpelling, Course, choose_cues
from speller.calibration.fitting import Calibration, calibrate
from speller.calibration.labelled_epochs import LabelledEpochs, cut_epochs
from speller.engine.layout import load_layout
from speller.errors import SpellerError
from speller.people.folders import Person
from speller.people.settings import Settings
from speller.system.background import Background, Inline
from speller.system.files import dated_path, write_file
from speller.workflows.connection import Connection
from speller.workflows.report import make_report


@dataclass(frozen=True, eq=False)
class Material:
    """What a method is to be trained on, where it came from, and its flashes if known."""

    examples: LabelledEpochs
    method: str
    stimuli: dict[str, Any] | None
    origin: str


@dataclass(frozen=True)
class Keeping:
    """Where a calibration goes, if not into the person's folder. `force` keeps any model."""

    model: Path | None = None
    report: Path | None = None
    force: bool = False


@dataclass(frozen=True, eq=False)
class Outcome:
    """`model_path` is None if the model was not worth keeping."""

    calibration: Calibration
    material: Material
    model_path: Path | None
    report_path: Path


class CuedRun:
    """The `plan` of a live calibration, and once that has run, its `material`."""

    def __init__(
        self, connection: Connection, person: Person, settings: Settings, course: Course
    ) -> None:
        if connection.source.script:
            raise SpellerError("that stream plays a recording: calibrate --from the file itself")
        page, method = load_layout(settings.writing.layout).home, find_method(course.method)
        cues = choose_cues(page, course.characters, course.text)
        executor = Background() if course.stop_early else None
        self._task = CopySpelling(page, cues, method, course.sequences, executor)
        self._connection = connection
        self._settings = settings
        self._course = course
        plan = connection.plan(
            "calibration", person, settings, connection.participant(settings, "")
        )
        self.plan = replace(plan, task=self._task, epochs=method.epochs)

    def material(self) -> Material:
        examples = self._task.examples(self._connection.info)
        return Material(examples, self._course.method, self._settings.stimuli.shaping(), "the run")


def recorded_material(recordings: Sequence[Recording], method: str = "default") -> Material:
    stimuli = recordings[0].run.get("stimuli")
    examples = cut_epochs(recordings, find_method(method))
    return Material(
        examples, method, stimuli if isinstance(stimuli, dict) else None, recordings[0].name
    )


def train_and_keep(
    material: Material,
    person: Person,
    keeping: Keeping = Keeping(),
    *,
    executor: Inline | None = None,
    progress: Progress | None = None,
) -> Outcome:
    """Save the report, and the model if it is usable. `progress` needs an inline executor."""
    path = keeping.model or person.new_model_path()
    title = keeping.model.stem if keeping.model and person.is_guest else person.name
    calibration, report = (executor or Inline()).submit(_train, material, title, progress).result()
    saved = path if calibration.verdict.usable or keeping.force else None
    if saved:
        write_file(saved, calibration.model.to_bytes())
    report_path = keeping.report or (_beside(path) if keeping.model else person.report_path(saved))
    write_file(report_path, report.encode())
    return Outcome(calibration, material, saved, report_path)


def _train(material: Material, title: str, progress: Progress | None) -> tuple[Calibration, str]:
    try:
        calibration = calibrate(material.examples, material.method, material.stimuli, progress)
    except ProcessingError as error:
        raise SpellerError(f"{material.origin}: {error}") from error
    return calibration, make_report(calibration, material.examples, title)


def _beside(model: Path) -> Path:
    report = model.with_name(f"{model.stem}_report.html")
    return dated_path(model.parent, f"_{report.name}") if report.exists() else report

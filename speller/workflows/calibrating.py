"""Calibrating: gather labelled epochs, live or from recordings; train; and keep the result."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from acquisition import Recording
from acquisition.sources.simulated import SimulatedSource
from acquisition.timing.faults import LinkFaults
from processing import ProcessingError
from processing.methods import find_method
from processing.model import Model
from processing.training import Progress
from speller.calibration.copy_spelling import CopySpelling, Course, choose_cues
from speller.calibration.fitting import Calibration, calibrate
from speller.calibration.labelled_epochs import LabelledEpochs, cut_epochs
from speller.calibration.teaching import CLEARLY
from speller.errors import SpellerError
from speller.people.folders import Person
from speller.people.settings import Settings
from speller.people.shelf import Shelf
from speller.system.background import Background, Inline
from speller.system.files import dated_path, write_file
from speller.workflows.connection import Connection
from speller.workflows.report import make_report

GIVE_UP_S = 3.0  # with no signal: the person should not go on counting flashes for nothing


@dataclass(frozen=True, eq=False)
class Material:
    """What a method is to be trained on, where it came from, and its flashes if known.

    `made_with` are a live run's settings. `doubt` is a reason not to use its model unasked.
    """

    examples: LabelledEpochs
    method: str
    stimuli: dict[str, Any] | None
    origin: str
    made_with: Settings | None = None
    doubt: str = ""


@dataclass(frozen=True)
class Keeping:
    """Where a calibration goes, if not into the person's folder.

    `force` keeps and uses any model, and `use` uses a usable one whatever the doubts. `ask`
    is a reason to leave the choice to the carer in any case.
    """

    model: Path | None = None
    report: Path | None = None
    force: bool = False
    use: bool = False
    ask: str = ""


@dataclass(frozen=True, eq=False)
class Outcome:
    """`model_path` is None if the model was not worth keeping.

    `doubt` says why a model that was kept has not been put to use.
    """

    calibration: Calibration
    material: Material
    model_path: Path | None
    report_path: Path
    in_use: bool = False
    doubt: str = ""


class CuedRun:
    """The `plan` of a live calibration, and once that has run, its `material`."""

    def __init__(
        self, connection: Connection, person: Person, settings: Settings, course: Course
    ) -> None:
        if connection.source.script:
            raise SpellerError("that stream plays a recording: calibrate --from the file itself")
        page, method = settings.writing.load_layout().home, find_method(course.method)
        cues = choose_cues(page, course.characters, course.text)
        executor = Background() if course.stop_early else None
        self._task = CopySpelling(page, cues, method, course.sequences, executor, settings.stimuli)
        self._connection = connection
        self._settings = settings
        self._course = course
        plan = connection.plan(
            "calibration", person, settings, connection.participant(settings, "")
        )
        self.plan = replace(plan, task=self._task, epochs=method.epochs, give_up_s=GIVE_UP_S)

    def material(self, link: LinkFaults) -> Material:
        examples = replace(self._task.examples(self._connection.info), link=link)
        settings = replace(self._settings, setup=self._connection.setup)
        doubt = "" if self._task.is_complete else "The calibration was stopped before its end."
        stimuli = settings.stimuli.shaping()
        return Material(examples, self._course.method, stimuli, "the run", settings, doubt)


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
    title = keeping.model.stem if keeping.model and person.is_guest else person.name
    calibration, report = (executor or Inline()).submit(_train, material, title, progress).result()
    model, shelf = calibration.model, Shelf(person)
    path, in_use, doubt = None, False, ""
    if calibration.verdict.usable or keeping.force:
        if path := keeping.model:
            write_file(path, model.to_bytes())
            if material.made_with and not person.is_guest:
                remember_amplifier(person, material.made_with)
        else:
            if not (keeping.use or keeping.force):
                doubt = keeping.ask or _doubt(material, model, shelf)
            path = shelf.add(model, "calibrated", material.made_with)
            if in_use := not doubt:
                shelf.use(path)
    own = _beside(keeping.model) if keeping.model else shelf.report_path(path)
    write_file(report_path := keeping.report or own, report.encode())
    return Outcome(calibration, material, path, report_path, in_use, doubt)


def remember_amplifier(person: Person, settings: Settings) -> None:
    """Store an amplifier, its flashes and its layout, unless those of a model in use are stored."""
    if not Shelf(person).in_use():
        usual = person.settings()
        writing = replace(usual.writing, layout=settings.writing.layout)
        person.save_settings(
            replace(usual, stimuli=settings.stimuli, writing=writing, setup=settings.setup)
        )


def _doubt(material: Material, model: Model, shelf: Shelf) -> str:
    """What works is never replaced unasked by what may not. Anything is better than nothing."""
    try:
        old = shelf.load().description
    except (SpellerError, ProcessingError):
        return ""
    new = model.description
    if new.amplifier == SimulatedSource.NAME != old.amplifier and material.made_with:
        return "It was made with the simulated person."
    if new.figures["auc"] < old.figures.get("auc", 0) - CLEARLY:
        return material.doubt or "It is clearly worse than the one in use."
    return material.doubt


def _train(material: Material, title: str, progress: Progress | None) -> tuple[Calibration, str]:
    try:
        calibration = calibrate(material.examples, material.method, material.stimuli, progress)
    except ProcessingError as error:
        raise SpellerError(f"{material.origin}: {error}") from error
    return calibration, make_report(calibration, material.examples, title)


def _beside(model: Path) -> Path:
    report = model.with_name(f"{model.stem}_report.html")
    return dated_path(model.parent, f"_{report.name}") if report.exists() else report

"""A calibration: gather labelled epochs, live or from recordings, train, and save the model."""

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
from speller.calibration.copy_spelling import CopySpelling, CueSettings, choose_cues
from speller.calibration.fitting import Calibration, calibrate
from speller.calibration.labelled_epochs import LabelledEpochs, cut_epochs
from speller.calibration.self_training import CLEARLY
from speller.engine.layout import Page
from speller.errors import SpellerError
from speller.people.model_store import ModelStore
from speller.people.person import Person
from speller.people.settings import Settings
from speller.system.background import Background, Inline
from speller.system.files import dated_path, write_file
from speller.workflows.connection import Connection
from speller.workflows.report import make_report

GIVE_UP_S = 3.0  # with no signal: the person should not go on counting flashes for nothing


@dataclass(frozen=True, eq=False)
class TrainingData:
    """Labelled epochs, the method to train, and the settings of the flashes if they are known.

    `origin` names the data in errors. `made_with` has a live run's settings. `doubt` is a reason
    to ask the carer before the model is put to use.
    """

    examples: LabelledEpochs
    method: str
    stimuli: dict[str, Any] | None
    origin: str
    made_with: Settings | None = None
    doubt: str = ""


@dataclass(frozen=True)
class SaveOptions:
    """`model` and `report` are paths to use in place of the person's folder.

    `force` saves and uses any model, and `use` uses any usable one. `ask` is a reason to leave the
    choice to the carer in any case.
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
    training_data: TrainingData
    model_path: Path | None
    report_path: Path
    in_use: bool = False
    doubt: str = ""


class CuedRun:
    """The `plan` of a live calibration, and once that has run, its `training_data`.

    It cues the keys of `page`, which is by default the first of the person's layout.
    """

    def __init__(
        self,
        connection: Connection,
        person: Person,
        settings: Settings,
        cue_settings: CueSettings,
        page: Page | None = None,
    ) -> None:
        if connection.source.script:
            raise SpellerError("that stream plays a recording: calibrate --from the file itself")
        page, method = page or settings.writing.load_layout().home, find_method(cue_settings.method)
        cues = choose_cues(page, cue_settings.characters, cue_settings.text)
        executor = Background() if cue_settings.stop_early else None
        self._task = CopySpelling(
            page, cues, method, cue_settings.sequences, executor, settings.stimuli
        )
        self._connection = connection
        self._settings = settings
        self._course = cue_settings
        plan = connection.plan(
            "calibration",
            person,
            settings,
            connection.participant(settings.writing.load_layout(), ""),
        )
        title = f"Calibrating {person.name}"
        self.plan = replace(
            plan, task=self._task, title=title, epochs=method.epochs, give_up_s=GIVE_UP_S
        )

    def training_data(self, link: LinkFaults) -> TrainingData:
        examples = replace(self._task.examples(self._connection.info), link=link)
        settings = replace(self._settings, setup=self._connection.setup)
        doubt = "" if self._task.is_complete else "The calibration was stopped before its end."
        stimuli = settings.stimuli.response_settings()
        return TrainingData(examples, self._course.method, stimuli, "the run", settings, doubt)


def recorded_training_data(
    recordings: Sequence[Recording], method: str = "default"
) -> TrainingData:
    stimuli = recordings[0].run.get("stimuli")
    examples = cut_epochs(recordings, find_method(method))
    return TrainingData(
        examples, method, stimuli if isinstance(stimuli, dict) else None, recordings[0].name
    )


def train_and_save(
    training_data: TrainingData,
    person: Person,
    saving: SaveOptions = SaveOptions(),
    *,
    executor: Inline | None = None,
    progress: Progress | None = None,
) -> Outcome:
    """Save the report, and the model if it is usable. `progress` needs an inline executor."""
    title = saving.model.stem if saving.model and person.is_guest else person.name
    calibration, report = (
        (executor or Inline()).submit(_train, training_data, title, progress).result()
    )
    model, models = calibration.model, ModelStore(person)
    path, in_use, doubt = None, False, ""
    if calibration.verdict.usable or saving.force:
        if path := saving.model:
            write_file(path, model.to_bytes())
            if training_data.made_with and not person.is_guest:
                remember_amplifier(person, training_data.made_with)
        else:
            if not (saving.use or saving.force):
                doubt = saving.ask or _doubt(training_data, model, models)
            path = models.add(model, "calibrated", training_data.made_with)
            if in_use := not doubt:
                models.use(path)
    own = _beside(saving.model) if saving.model else models.report_path(path)
    write_file(report_path := saving.report or own, report.encode())
    return Outcome(calibration, training_data, path, report_path, in_use, doubt)


def remember_amplifier(person: Person, settings: Settings) -> None:
    """Store an amplifier, its flashes and its layout, unless those of a model in use are stored."""
    if not ModelStore(person).in_use():
        usual = person.settings()
        writing = replace(usual.writing, layout=settings.writing.layout)
        person.save_settings(
            replace(usual, stimuli=settings.stimuli, writing=writing, setup=settings.setup)
        )


def _doubt(training_data: TrainingData, model: Model, models: ModelStore) -> str:
    """Why the new model should not replace a working one unasked, or ""."""
    try:
        old = models.load().description
    except (SpellerError, ProcessingError):
        return ""
    new = model.description
    if new.amplifier == SimulatedSource.NAME != old.amplifier and training_data.made_with:
        return "It was made with the simulated person."
    if new.figures["auc"] < old.figures.get("auc", 0) - CLEARLY:
        return training_data.doubt or "It is clearly worse than the one in use."
    return training_data.doubt


def _train(
    training_data: TrainingData, title: str, progress: Progress | None
) -> tuple[Calibration, str]:
    try:
        calibration = calibrate(
            training_data.examples, training_data.method, training_data.stimuli, progress
        )
    except ProcessingError as error:
        raise SpellerError(f"{training_data.origin}: {error}") from error
    return calibration, make_report(calibration, training_data.examples, title)


def _beside(model: Path) -> Path:
    report = model.with_name(f"{model.stem}_report.html")
    return dated_path(model.parent, f"_{report.name}") if report.exists() else report

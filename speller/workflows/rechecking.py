"""Check the fit: three cued letters tell whether the model in use still fits."""

from dataclasses import dataclass, replace
from typing import Literal

from acquisition.electrodes import find_channels
from processing import ProcessingError
from processing.metrics import auc
from speller.calibration.copy_spelling import CueSettings
from speller.calibration.self_training import better_model
from speller.calibration.verdict import USABLE_AUC
from speller.live.run import model_columns
from speller.live.session import View
from speller.people.model_store import ModelStore
from speller.people.person import Person
from speller.people.settings import Settings
from speller.workflows.calibrating import CuedRun
from speller.workflows.connection import Connection

CUE_SETTINGS = CueSettings(characters=3, sequences=7, stop_early=False)
SLIPPED = 0.08  # in AUC: more than three letters' luck

Outcome = Literal["fits", "adjusted", "calibrate again"]
WORDS: dict[Outcome, str] = {
    "fits": "The calibration still fits.",
    "adjusted": "The calibration no longer fitted, and has been adjusted. The old one is kept.",
    "calibrate again": "The calibration no longer fits. Check the cap, and calibrate again.",
}


@dataclass(frozen=True)
class Fit:
    """`auc` is that of the model that was in use, and `advice` is on the signal."""

    outcome: Outcome
    auc: float
    advice: list[str]

    @property
    def words(self) -> str:
        return " ".join([WORDS[self.outcome], *self.advice])


class Recheck:
    """The `plan` of the check, and once that has run, its `result`."""

    def __init__(self, connection: Connection, person: Person, settings: Settings) -> None:
        self._models = ModelStore(person)
        self._model = self._models.load()
        model_columns(self._model, connection.info, connection.info.name)
        cue_settings = replace(CUE_SETTINGS, method=self._model.description.method)
        self._cued = CuedRun(connection, person, settings, cue_settings)
        self.plan = replace(self._cued.plan, title="Checking the fit")

    def result(self, view: View) -> Fit:
        training_data, description = self._cued.training_data(view.link), self._model.description
        columns = find_channels(description.channels, training_data.examples.channels)
        epochs = training_data.examples.epochs[:, columns]
        examples = replace(training_data.examples, channels=description.channels, epochs=epochs)
        area = auc(self._model.decoder.score(epochs), examples.target)
        advice = [*view.link.advice(), *(view.signal.advice if view.signal else [])]
        if area >= max(USABLE_AUC, description.figures.get("auc", 0) - SLIPPED):
            return Fit("fits", area, advice)
        try:
            better = better_model(examples, self._model, description.method, training_data.stimuli)
        except ProcessingError:  # too few usable flashes
            better = None
        if not better or training_data.doubt:
            return Fit("calibrate again", area, advice)
        self._models.use(self._models.add(better, "adjusted", training_data.made_with))
        return Fit("adjusted", area, advice)

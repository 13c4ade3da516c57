"""Check the fit: three cued letters tell whether the model in use still fits.

At the night's brightness, the same tells how long Help will take there.
"""

from dataclasses import dataclass, replace
from typing import Literal

from acquisition.electrodes import find_channels
from processing import ProcessingError
from processing.metrics import auc
from speller.calibration.copy_spelling import CueSettings
from speller.calibration.letters import scored_trials
from speller.calibration.selection_times import from_rest_s
from speller.calibration.self_training import better_model
from speller.calibration.verdict import LONGEST_CALL_S, USABLE_AUC, takes
from speller.engine.layout import Page
from speller.live.run import model_columns
from speller.live.session import View
from speller.people.model_store import ModelStore
from speller.people.person import Person
from speller.people.settings import Settings
from speller.workflows.calibrating import CuedRun
from speller.workflows.connection import Connection
from speller.writing.rest import HELP, WAKE, Rest

CUE_SETTINGS = CueSettings(characters=3, sequences=7, stop_early=False)
NIGHT_CUES, NIGHT_ROUNDS = 4, 12
SLIPPED = 0.08  # in AUC: more than three letters' luck

Outcome = Literal["fits", "adjusted", "calibrate again", "too dim"]
WORDS: dict[Outcome, str] = {
    "fits": "The calibration still fits.",
    "adjusted": "The calibration no longer fitted, and has been adjusted. The old one is kept.",
    "calibrate again": "The calibration no longer fits. Check the cap, and calibrate again.",
    "too dim": "That is too slow: make the night brighter. If that does not help, calibrate again.",
}


@dataclass(frozen=True)
class Fit:
    """`auc` is that of the model that was in use, and `advice` is on the signal.

    After a check at `night`, `help_s` is the time from rest to Help there, or None for never.
    """

    outcome: Outcome
    auc: float
    advice: list[str]
    help_s: float | None = None
    night: bool = False

    @property
    def is_good(self) -> bool:
        return self.outcome in ("fits", "adjusted")

    @property
    def words(self) -> str:
        sentences = [] if self.night and self.is_good else [WORDS[self.outcome]]
        if self.night:
            sentences.insert(
                0, f"At the night's brightness, calling for help {takes(self.help_s)}."
            )
        return " ".join([*sentences, *self.advice])


class Recheck:
    """The `plan` of the check, and once that has run, its `result`.

    At `night` it cues Wake and Help on the dark resting page, and never changes the model.
    """

    def __init__(
        self, connection: Connection, person: Person, settings: Settings, *, night: bool = False
    ) -> None:
        self._night = night
        self._models = ModelStore(person)
        self._model = self._models.load()
        model_columns(self._model, connection.info, connection.info.name)
        cue_settings = replace(CUE_SETTINGS, method=self._model.description.method)
        page = None
        if night:
            cue_settings = replace(cue_settings, characters=NIGHT_CUES, sequences=NIGHT_ROUNDS)
            page = _night_page(settings)
        self._cued = CuedRun(connection, person, settings, cue_settings, page)
        self.plan = replace(self._cued.plan, title="Checking the fit")

    def result(self, view: View) -> Fit:
        training_data, description = self._cued.training_data(view.link), self._model.description
        columns = find_channels(description.channels, training_data.examples.channels)
        epochs = training_data.examples.epochs[:, columns]
        examples = replace(training_data.examples, channels=description.channels, epochs=epochs)
        area = auc(scores := self._model.decoder.score(epochs), examples.target)
        advice = [*view.link.advice(), *(view.signal.advice if view.signal else [])]
        if self._night:
            help_s = from_rest_s(scored_trials(examples.trials, scores, full_size=True), HELP)
            is_quick = help_s is not None and help_s <= LONGEST_CALL_S
            return Fit("fits" if is_quick else "too dim", area, advice, help_s, night=True)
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


def _night_page(settings: Settings) -> Page:
    page = Rest((WAKE, HELP), settings.stimuli.period_s).prompt().page
    return replace(
        page.translated(settings.writing.language), brightness=settings.writing.night_brightness
    )

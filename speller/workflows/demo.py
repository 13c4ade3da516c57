"""The simulated participant calibrates, off the clock, and then spells."""

import tempfile
from collections.abc import Iterator
from contextlib import closing, contextmanager
from dataclasses import replace

import numpy as np

from acquisition.sources.simulated import SimulatedSource
from processing.model import Model
from processing.training import Progress
from speller.calibration.copy_spelling import CueSettings
from speller.calibration.fitting import calibrate
from speller.calibration.self_training import learner_for
from speller.live.run import Plan
from speller.people.settings import Settings
from speller.safety.calls import Ending
from speller.safety.link import SpellerLink
from speller.safety.protocol import Terms
from speller.simulation.participant import Participant
from speller.system.background import Inline
from speller.workflows.simulated_calibration import simulate_calibration
from speller.writing.free_spelling import FreeSpelling, stopping_for
from speller.writing.keys.added_keys import full_layout
from speller.writing.prediction.model import LanguageModel, Neural

CUE_SETTINGS = CueSettings(characters=12, sequences=8)
PATIENCE = 30  # trials for each character of the text, after which the participant gives up


class Demo:
    """Everything that is random follows from `seed`."""

    def __init__(self, text: str, settings: Settings, seed: int | None) -> None:
        self._seeds = np.random.default_rng(seed).integers(2**31, size=4).tolist()
        self._text = text
        self._settings = settings
        writing = settings.writing
        self._layout = full_layout(replace(writing, capitals=writing.capitals or text.isupper()))
        Participant(text, self._layout, lambda *_: None)  # refuses a text that cannot be typed

    def calibrate(self, progress: Progress | None = None) -> Model:
        source, stimuli = SimulatedSource(self._seeds[0]), self._settings.stimuli
        examples = simulate_calibration(source, self._layout, CUE_SETTINGS, stimuli, self._seeds[1])
        return calibrate(examples, CUE_SETTINGS.method, stimuli.response_settings(), progress).model

    @contextmanager
    def watch(self) -> Iterator[SpellerLink]:
        """A watchdog that sounds the simulated person's Help, and leaves nothing behind."""
        language, cut_off_s = self._settings.writing.language, self._settings.care.cut_off_s
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            terms = Terms("The simulated person", folder, language, cut_off_s, demo=True)
            with closing(SpellerLink(terms)) as watch:
                try:
                    yield watch
                finally:
                    watch.end(Ending.COMMAND)

    def spelling(
        self,
        model: Model | None,
        speed: float = 1.0,
        neural: Neural | None = None,
        watch: SpellerLink | None = None,
    ) -> tuple[SimulatedSource, Plan]:
        source, writing = SimulatedSource(self._seeds[2], speed=speed), self._settings.writing
        participant = Participant(self._text, self._layout, source.see)
        task = FreeSpelling(
            self._layout,
            stopping_for(model, writing.sequences, writing.error_rate),
            None if writing.language == "none" else LanguageModel(writing.language, neural=neural),
            writing=writing,
            learner=None if model else learner_for(None, source.info, Inline()),
            help_call=watch,
            period_s=self._settings.stimuli.period_s,
            enough=lambda trials: participant.done or trials >= PATIENCE * len(self._text),
        )
        plan = Plan(
            task, model, stimuli=self._settings.stimuli, seed=self._seeds[3], writing=writing
        )
        speaks = "{" in self._text  # only such keys say anything
        return source, replace(
            plan,
            title="Demo, with simulated EEG",
            watch=watch,
            onlooker=participant.hear,
            speaks=speaks,
        )

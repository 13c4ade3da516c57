"""The task of a calibration run: the person looks at cued keys, and the epochs are kept."""

from concurrent.futures import Future
from dataclasses import dataclass, replace

import numpy as np

from acquisition import StreamInfo
from acquisition.electrodes import find_channels
from acquisition.recording import Matrix, Trial
from processing import Method
from processing.base import Array
from processing.training import has_levelled_off
from speller.calibration.labelled_epochs import LabelledEpochs, method_channels
from speller.engine.decision import Selection, Stopping
from speller.engine.layout import BLANK, SLOTS, Action, Page
from speller.engine.paradigms import RSVP, paradigm_for
from speller.engine.stimuli import Stimuli
from speller.engine.task import Evidence, Prompt, Task, uniform_prior
from speller.errors import SpellerError
from speller.system.background import Inline

CUES = "quickbrownfxjmpsvtlazydg"  # a pangram's letters, which visit the whole matrix
CHARACTERS = 20
LEAST_CHARACTERS = 8  # before a run may stop by itself
SEQUENCES = 10
CUE_S = 3.0
SERIAL_KEYS = 8  # that take turns with the cue among them, when they come one at a time


@dataclass(frozen=True)
class CueSettings:
    """What a calibration cues: `text`, or else so many `characters`."""

    method: str = "default"
    characters: int = CHARACTERS
    sequences: int = SEQUENCES
    text: str = ""
    stop_early: bool = True


def choose_cues(page: Page, count: int = CHARACTERS, text: str = "") -> list[int]:
    """The cells of `text`, or else `count` cells from all over the page."""
    cells = {
        key.value.lower(): cell for cell, key in enumerate(page.keys) if key.action == Action.TYPE
    }
    if missing := set(text.lower()) - set(cells):
        raise SpellerError(f"the layout's first page has no key for {''.join(sorted(missing))!r}")
    if text:
        return [cells[character] for character in text.lower()]
    visible = [cell for cell, key in enumerate(as_shown(page).keys) if key.action != Action.NOTHING]
    spread = [cells[c] for c in CUES] if set(CUES) <= set(cells) else visible
    return [spread[number % len(spread)] for number in range(count)]


def as_shown(page: Page) -> Page:
    return page.with_keys({n: BLANK for n, key in enumerate(page.keys) if key.action in SLOTS})


class CopySpelling(Task):
    """Cues each cell in turn.

    With an `executor` to try the method on what there is so far, it stops by itself once more
    characters would add little.

    Attributes
    ----------
    trials, epochs
        For each character so far, its labelled flashes and their epochs.
    """

    def __init__(
        self,
        page: Page,
        cues: list[int],
        method: Method,
        sequences: int = SEQUENCES,
        executor: Inline | None = None,
        stimuli: Stimuli = Stimuli(),
    ) -> None:
        self.cues = cues
        self.method = method
        self.sequences = sequences
        self.trials: list[Trial] = []
        self.epochs: list[Array] = []
        self._page = as_shown(page)
        self._executor = executor
        self._stimuli = stimuli
        self._enough: Future[bool] | None = None

    @property
    def text(self) -> str:
        return "".join(self._page.keys[cue].shown for cue in self.cues[: len(self.trials)])

    @property
    def share_done(self) -> float:
        return len(self.trials) / len(self.cues)

    @property
    def character_s(self) -> float:
        """How long one character takes."""
        name, period_s = self._stimuli.paradigm, self._stimuli.period_s
        paradigm = paradigm_for(self._page, name, np.random.default_rng(), period_s)
        flashing_s = self.sequences * paradigm.per_sequence * period_s
        return CUE_S + flashing_s + self.method.epochs.length_s

    @property
    def is_complete(self) -> bool:
        job = self._enough
        levelled_off = job and job.done() and not job.exception() and job.result()
        return bool(levelled_off) or len(self.trials) == len(self.cues)

    def next_prompt(self) -> Prompt | None:
        if self.is_complete:
            return None
        job = self._enough
        if self._executor and len(self.trials) >= LEAST_CHARACTERS and (not job or job.done()):
            so_far = list(self.epochs), list(self.trials)
            self._enough = self._executor.submit(_levelled_off, self.method, *so_far)
        page, cue = self._page, self.cues[len(self.trials)]
        prior = self._few_with(cue) if self._stimuli.paradigm == RSVP else uniform_prior(page)
        return Prompt(page, prior, Stopping(self.sequences), CUE_S, cue=cue)

    def conclude(self, prompt: Prompt, selection: Selection, evidence: Evidence) -> None:
        flashes = tuple(replace(f, target=prompt.cue in f.cells) for f in evidence.trial.flashes)
        labels = tuple(key.label for key in self._page.keys)
        matrix = Matrix(self._page.columns, labels, labels)
        per_sequence = {"per_sequence": len(flashes) // self.sequences}
        self.epochs.append(evidence.epochs)
        self.trials.append(Trial(flashes, matrix, prompt=per_sequence))

    def close(self) -> None:
        if self._executor:
            self._executor.close()

    def _few_with(self, cue: int) -> tuple[float, ...]:
        """Among all the keys, the cue would come too seldom to learn from."""
        keys = self._page.keys
        others = [cell for cell, key in enumerate(keys) if key != BLANK and cell != cue]
        drawn = np.random.default_rng(len(self.trials)).permutation(others)[: SERIAL_KEYS - 1]
        weights = np.where(np.isin(range(len(keys)), [cue, *drawn]), 1, 1e-4)
        return tuple((weights / weights.sum()).tolist())

    def examples(self, info: StreamInfo) -> LabelledEpochs:
        if len(self.trials) < 2:
            raise SpellerError("the calibration was stopped before it had two characters")
        channels = method_channels(self.method, info)
        epochs = np.concatenate(self.epochs)[:, find_channels(channels, info.eeg_channels)]
        return LabelledEpochs(info, channels, epochs, tuple(self.trials))


def _levelled_off(method: Method, epochs: list[Array], trials: list[Trial]) -> bool:
    target = np.array([flash.target for trial in trials for flash in trial.flashes], bool)
    character = np.repeat(np.arange(len(trials)), [len(part) for part in epochs])
    return has_levelled_off(method, np.concatenate(epochs), target, character)

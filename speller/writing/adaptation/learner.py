"""Reviews each trial, and hands over each better model."""

import logging
import math
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy import special

from processing import EpochSpec
from processing.model import Model
from processing.refitting import refit
from speller.engine.decision import Selection, Stopping
from speller.engine.layout import Page
from speller.engine.task import Evidence, Prompt
from speller.system.background import Inline
from speller.system.notices import NEWS, Notice
from speller.writing.adaptation.modes import Change, Mode
from speller.writing.adaptation.search import FOUND, SEARCHED, SURE, TIMEOUT_S, Search
from speller.writing.adaptation.trials import CONFIDENT, KeptTrial

log = logging.getLogger(__name__)

PROBATION = 2  # selections that must follow one, without deleting it, before it is trusted
LEAST_FLASHES = 300  # of new evidence, to be worth a refit
MOST_WAITING = 100  # selections that are kept for the next refit
TRAIN_AT = (6, 8, 10, 14)  # the counts of labelled trials at which a whole model is trained
WARY_ERROR_RATE = 0.01  # for a young model, and for one that is slower than its AUC predicts
SLOWEST, PACED = 0.5, 5  # the share of the predicted pace that counts as slow, over so many trials
BRIEF_WAIT_S = 3.0  # for the search, in rest and wherever the model can select without it
HOPELESS = 8  # trials in a row with no model and no finding
MISFIT = "The person is attending, but the model no longer fits. It is learnt anew."

# From labelled trials and the old model to a usable one that is clearly better, or to None.
Trainer = Callable[[Sequence[KeptTrial], Model | None], Model | None]


class _Job(NamedTuple):
    result: Future[Model | None]
    trains_whole_model: bool


class Learner:
    """Has `executor` search, train and refit. With no `trainer`, it only refits.

    Attributes
    ----------
    model
        The latest. The one that was passed in is never changed.
    models_trained
        How many whole models have been trained.
    """

    def __init__(
        self, model: Model | None, executor: Inline, trainer: Trainer | None = None
    ) -> None:
        self.model = model
        self.mode = Mode.SETTLED if model else Mode.NO_MODEL
        self.models_trained = 0
        self._executor = executor
        self._trainer = trainer
        self._search = Search(executor.another())  # so that no trial waits behind a training
        self._for_refit: deque[KeptTrial | None] = deque(maxlen=MOST_WAITING)
        self._train_at = [] if model else list(TRAIN_AT)
        self._job: _Job | None = None
        self._accepted_in_a_row = self._not_found_in_a_row = 0
        self._paces: deque[float] = deque(maxlen=PACED)
        self._misfit, self._failure = Notice(log), Notice(log)

    @property
    def can_select(self) -> bool:
        """False where only the search can select, and it has failed or never finds anything."""
        hopeless = self.mode is Mode.NO_MODEL and self._not_found_in_a_row >= HOPELESS
        return not self.mode.search_selects or (self._search.works and not hopeless)

    def prepare(self, prompt: Prompt, *, may_refit: bool = True) -> Prompt:
        """The prompt with any new model, and with the stopping rule that suits the mode."""
        model = self.update() if may_refit or self.mode is not Mode.SETTLED else None
        stopping = prompt.stopping
        is_slow = bool(self._paces and np.mean(self._paces) < SLOWEST)
        if self.mode.search_selects:  # the search needs whole trials
            stopping = Stopping(stopping.sequences)
        elif stopping.error_rate and (self.mode is Mode.YOUNG or is_slow):
            error_rate = min(stopping.error_rate, WARY_ERROR_RATE)
            stopping = replace(stopping, error_rate=error_rate, attending_odds=math.exp(SURE))
        if self._search.trials and not self._accepted_in_a_row:
            stopping = replace(stopping, idle_odds=0.0)
        return replace(prompt, model=model, stopping=stopping, learning=self.mode.search_selects)

    def review(
        self, prompt: Prompt, selection: Selection, evidence: Evidence, text: str
    ) -> Selection:
        """The model's selection, or else the search's. It blocks while the search runs."""
        if selection.cell is None and selection.log_odds < 0:
            self.distrust_last(PROBATION)  # amid idle trials, a selection is an accident
        if not self._trainer:
            return selection
        trial = replace(KeptTrial.of(prompt.page, prompt.prior, evidence), private=prompt.private)
        if selection.cell is not None and selection.log_odds >= 0 and not self.mode.search_selects:
            self._accept(trial, selection)
            return selection
        return self._search_for(trial, prompt, selection, text)

    def add(self, selection: Selection, evidence: Evidence, page: Page) -> None:
        """Keep a selection that has changed the text, for the next refit."""
        trial = replace(KeptTrial.of(page, selection.posterior, evidence), cell=selection.cell)
        self._for_refit.append(trial if selection.confidence >= CONFIDENT else None)

    def undo(self, *, by_switch: bool = False) -> None:
        """Learn nothing from the selection that Delete has just undone."""
        if self._for_refit:
            self._for_refit.pop()
        back = 1 if by_switch else 2  # or the last trial is Delete's own
        if self.mode is not Mode.SETTLED and len(self._search.trials) >= back:
            self._search.trials[-back].cell = None

    def distrust_last(self, count: int = 1) -> None:
        """Leave the last selections out of the next refit."""
        for back in range(min(count, len(self._for_refit))):
            self._for_refit[-1 - back] = None

    def freeze_text(self) -> None:
        """Correct no letter that has been written so far."""
        for trial in self._search.trials:
            trial.place = None

    def update(self) -> Model | None:
        """Start a job if there is enough to learn from. Returns a new model if one is ready."""
        self._job = self._job or (self._start_training() if self._train_at else self._start_refit())
        if not (self._job and self._job.result.done()):
            return None
        job, self._job = self._job, None
        if error := job.result.exception():
            self._failure.set(f"The model could not be refitted ({error}). Spelling goes on.")
            return None
        self._failure.set("")
        if not (model := job.result.result()):
            self._change(Change.NO_BETTER_MODEL)
            return None
        before, self.model = self.model, model
        if job.trains_whole_model:
            self._adopt(model)
        elif before and model.description.figures == before.description.figures:
            return None
        return replace(model, memory=None)

    def close(self) -> None:
        self._executor.close()
        self._search.close()
        self._misfit.withdraw()
        self._failure.withdraw()

    def _change(self, change: Change) -> None:
        """The only place where the mode changes."""
        before, self.mode = self.mode, self.mode.after(change)
        self._misfit.set(MISFIT if self.mode is Mode.RECOVERING else "")
        if self.mode is Mode.RECOVERING and before is not Mode.RECOVERING:
            self._train_at = list(TRAIN_AT)
        elif self.mode is Mode.SETTLED and before is Mode.RECOVERING:  # the old model stays
            self._train_at = []
            self._search.trials.clear()

    def _accept(self, trial: KeptTrial, selection: Selection) -> None:
        self._accepted_in_a_row += 1
        self._paces.append(_pace(self.model, selection))
        if self.mode is Mode.YOUNG:  # its own selections are the labels for its next training
            trial.cell = selection.cell if selection.confidence >= CONFIDENT else None
            self._search.trials.append(trial)
        elif self._accepted_in_a_row >= PROBATION:
            self._search.trials.clear()

    def _search_for(
        self, trial: KeptTrial, prompt: Prompt, selection: Selection, text: str
    ) -> Selection:
        self._accepted_in_a_row = 0
        self._search.trials.append(trial)
        epochs = self.model.description.epochs if self.model else EpochSpec()
        may_wait = prompt.script or (self.mode.search_selects and not prompt.resting)
        findings = self._search.run(epochs.rate_hz, TIMEOUT_S if may_wait else BRIEF_WAIT_S)
        finding = findings[-1]
        confidence = float(finding.posterior.max())
        least_odds = FOUND if self.mode.search_selects and not prompt.watched else SURE
        found = confidence >= CONFIDENT and finding.log_odds >= least_odds
        self._not_found_in_a_row = 0 if found else self._not_found_in_a_row + 1
        if not (found or self.mode.search_selects):
            return selection
        cell, evidence = _outcome(prompt, selection, finding.cell if found else None)
        if cell is not None and finding.log_odds >= SURE and selection.log_odds <= 0:
            self._change(Change.RESPONSE_MISSED)
        revised = self._search.label(findings, text) if self.mode.search_selects else ()
        trial.place = len(text) if cell is not None and trial.types_a_letter(cell) else None
        posterior, log_odds = finding.posterior, finding.log_odds
        return Selection(
            cell, selection.flashes, confidence, posterior, log_odds, evidence, revised
        )

    def _start_training(self) -> _Job | None:
        trials = self._search.labelled
        varied = len({trial.cell for trial in trials}) > 1  # a stare gives a response too
        if not (self._trainer and varied and len(trials) >= self._train_at[0]):
            return None
        self._train_at = [count for count in self._train_at if count > len(trials)]
        if not self._train_at and self.mode is Mode.NO_MODEL:  # it never stops trying
            self._train_at = [SEARCHED]
        elif not self._train_at:
            self._change(Change.NO_TRAINING_LEFT)
        self._for_refit.clear()
        to_beat = self.model if self.mode is Mode.RECOVERING else None
        return _Job(self._executor.submit(self._trainer, trials, to_beat), True)

    def _start_refit(self) -> _Job | None:
        trusted = list(self._for_refit)[:-PROBATION]
        labelled = [(t.flashes.epochs, t.flashes.lit[:, t.cell]) for t in trusted if t]
        enough = sum(len(target) for _, target in labelled) >= LEAST_FLASHES
        if not (enough and self.model and self.model.memory):
            return None
        for _ in trusted:
            self._for_refit.popleft()
        return _Job(self._executor.submit(refit, self.model, labelled), False)

    def _adopt(self, model: Model) -> None:
        if self.mode.search_selects:
            kept = " The old model is kept." if self.mode is Mode.RECOVERING else ""
            grade = model.description.figures["grade"]
            news = f"The response has been learnt, and the new model is {grade}.{kept}"
            log.warning("%s", news, extra=NEWS)
        self.models_trained += 1
        self._paces.clear()
        self._change(Change.MODEL_TRAINED)
        if not self._train_at:
            self._change(Change.NO_TRAINING_LEFT)


def _pace(model: Model | None, selection: Selection) -> float:
    """The evidence for each flash, as a share of what the model's AUC (0.6 to 0.9) predicts."""
    area = np.clip(model.description.figures.get("auc", 0) if model else 0, 0.6, 0.9)
    for_each_flash = special.ndtri(area) ** 2 * 5 / 36  # where one in six is attended
    gathered = selection.log_odds + math.log(len(selection.posterior))
    return float(gathered / (for_each_flash * selection.flashes))


def _outcome(
    prompt: Prompt, selection: Selection, found: int | None
) -> tuple[int | None, tuple[float, ...]]:
    """The cell that a finding selects, and in rest each watched key's evidence after it.

    In rest, a key's first finding only moves it, and its second selects it.
    """
    if not prompt.watched:
        return found, ()
    pairs = zip(prompt.watched, selection.evidence, strict=True)
    evidence = tuple(key.goal if key.cell == found else so_far for key, so_far in pairs)
    selects = any(key.cell == found and key.selects for key in prompt.watched)
    return found if selects else None, evidence

"""Learning while in use, with no labels but the person's own selections.

A model that fits is refitted from the selections that were confident and were not deleted. The
trials that it rejects, or all of them if there is no model, are searched for a response that they
share. If there is one the person is attending, so the search chooses for them, and its findings
teach a new model.
"""

import logging
import math
from collections import deque
from collections.abc import Callable, Sequence
from concurrent.futures import Future
from dataclasses import dataclass, replace

import numpy as np
from scipy import special

from acquisition.recording import Trial
from processing import EpochSpec
from processing.base import Array
from processing.model import Model
from processing.refitting import refit
from processing.unlabelled import Finding, Flashes, find_cells
from speller.engine.decision import Selection, Stopping
from speller.engine.layout import Action, Page
from speller.engine.task import Evidence, Prompt
from speller.system.background import Inline

log = logging.getLogger(__name__)

CONFIDENT = 0.9
PROBATION = 2  # selections that must follow one, without deleting it, before it is trusted
LEAST_FLASHES = 300  # of new evidence, to be worth a refit
MOST_WAITING = 100

SEARCHED = 14  # the last trials
FOUND, SURE = math.log(70), math.log(1000)  # odds of attending: with no model, and against one
TEACHING_AT = (6, 8, 10, 14)  # lessons, at which a whole model is made anew
WARY_ERROR_RATE = 0.01  # for a young model, and for one that has not kept its promise
SLOWEST, PACED = 0.5, 5  # of the pace that a model promises, over so many selections
PATIENCE_S = 20.0
HOPELESS = 8  # trials with no model and no finding
NO_RESPONSE = "No response to the flashes has been found. Check the electrodes, and calibrate"


@dataclass(eq=False)
class Lesson:
    """A trial, with the `cell` that is believed to have been attended.

    `place` is where in the text it typed a letter that may still be put right.
    """

    page: Page
    trial: Trial
    flashes: Flashes
    cell: int | None = None
    place: int | None = None


# From lessons and the model so far to a usable one that is clearly better, if there is one.
Teacher = Callable[[Sequence[Lesson], Model | None], Model | None]


class Learner:
    """Has `executor` do the work, and hands over each better model.

    Attributes
    ----------
    model
        The latest. The one that it was given is never changed.
    searching
        Whether the search chooses, for want of a model that fits.
    taught
        How many whole models have been made.
    """

    def __init__(
        self, model: Model | None, executor: Inline, teacher: Teacher | None = None
    ) -> None:
        self.model = model
        self.searching = model is None
        self.taught = 0
        self._executor = executor
        self._teacher = teacher
        self._recent: deque[Lesson | None] = deque(maxlen=MOST_WAITING)
        self._searched: deque[Lesson] = deque(maxlen=SEARCHED)
        self._teaching_at = list(TEACHING_AT) if self.searching else []
        self._job: Future[Model | None] | None = None
        self._job_teaches = False
        self._fitted = self._fruitless = 0  # trials in a row
        self._paces: deque[float] = deque(maxlen=PACED)

    @property
    def trouble(self) -> str:
        return NO_RESPONSE if not self.model and self._fruitless >= HOPELESS else ""

    @property
    def _lags(self) -> bool:
        return bool(self._paces and np.mean(self._paces) < SLOWEST)

    def prepare(self, prompt: Prompt, *, may_refit: bool = True) -> Prompt:
        """The prompt with any new model, and with whole trials while the search needs them."""
        model = self.update() if may_refit or self._teaching_at else None
        stopping = prompt.stopping
        if self.searching:
            stopping = Stopping(stopping.sequences)
        elif stopping.error_rate and (self._teaching_at or self._lags):
            error_rate = min(stopping.error_rate, WARY_ERROR_RATE)
            stopping = replace(stopping, error_rate=error_rate, attending_odds=math.exp(SURE))
        if self._searched and not self._fitted:
            stopping = replace(stopping, idle_odds=0.0)
        return replace(prompt, model=model, stopping=stopping, learning=self.searching)

    def review(
        self, prompt: Prompt, selection: Selection, evidence: Evidence, text: str
    ) -> Selection:
        """The selection as it is, or as the search has it. It waits for the search."""
        if selection.cell is None and selection.log_odds < 0:
            self.distrust_last(PROBATION)  # amid idle trials, a selection is an accident
        if not self._teacher:
            return selection
        lesson = _lesson(prompt.page, prompt.prior, evidence)
        accepted = selection.cell is not None and selection.log_odds >= 0
        if accepted and not self.searching:
            self._fitted += 1
            self._paces.append(_pace(self.model, selection))
            if self._teaching_at:  # a young model goes on learning from its own choices
                lesson.cell = selection.cell if selection.confidence >= CONFIDENT else None
                self._searched.append(lesson)
            elif self._fitted >= PROBATION:
                self._searched.clear()
            return selection
        self._fitted = 0
        self._searched.append(lesson)
        *earlier, finding = self._search()
        confidence = float(finding.posterior.max())
        least_odds = FOUND if self.searching and not prompt.watched else SURE
        found = confidence >= CONFIDENT and finding.log_odds >= least_odds
        self._fruitless = 0 if found else self._fruitless + 1
        if not (found or self.searching):
            return selection
        cell, watched = _outcome(prompt, selection, finding.cell if found else None)
        doubted = cell is not None and finding.log_odds >= SURE and selection.log_odds <= 0
        if doubted and not self.searching:
            self.searching, self._teaching_at = True, list(TEACHING_AT)
            log.warning("The person is attending, but the model no longer fits. It is learnt anew.")
        revised = self._believe([*earlier, finding], text) if self.searching else ()
        lesson.place = len(text) if cell is not None and _is_letter(prompt.page, cell) else None
        return Selection(
            cell,
            selection.flashes,
            confidence,
            finding.posterior,
            finding.log_odds,
            watched,
            revised,
        )

    def add(self, selection: Selection, evidence: Evidence, page: Page) -> None:
        """A selection has changed the text."""
        lesson = replace(_lesson(page, selection.posterior, evidence), cell=selection.cell)
        self._recent.append(lesson if selection.confidence >= CONFIDENT else None)

    def undo(self) -> None:
        if self._recent:
            self._recent.pop()
        for lesson in list(self._searched)[-2:-1] if self._teaching_at else ():  # before Delete's
            lesson.cell = None

    def distrust_last(self, count: int = 1) -> None:
        for back in range(min(count, len(self._recent))):
            self._recent[-1 - back] = None

    def settle(self) -> None:
        """The text so far is no longer ours to put right."""
        for lesson in self._searched:
            lesson.place = None

    def update(self) -> Model | None:
        """Start a job if there is enough to learn from; return a new model if one is ready."""
        if not self._job:
            self._job = self._teach() if self._teaching_at else self._refit()
        if not (self._job and self._job.done()):
            return None
        job, self._job = self._job, None
        if error := job.exception():
            log.warning("The model could not be refitted (%s). Spelling goes on.", error)
            return None
        if not (model := job.result()):
            if self.model and self.searching:  # no better: the old one was not to blame
                self.searching, self._teaching_at = False, []
                self._searched.clear()
            return None
        before, self.model = self.model, model
        if self._job_teaches:
            self._announce(model, replaces=before is not None)
        elif before and model.description.figures == before.description.figures:
            return None
        return replace(model, memory=None)

    def close(self) -> None:
        self._executor.close()

    def _search(self) -> list[Finding]:
        flashes = [lesson.flashes for lesson in self._searched]
        rate_hz = (self.model.description.epochs if self.model else EpochSpec()).rate_hz
        try:
            if len(flashes) > 1:
                return self._executor.submit(find_cells, flashes, rate_hz).result(PATIENCE_S)
        except (ValueError, TimeoutError):  # too little usable EEG, which the watch sees to
            pass
        except Exception as error:
            log.warning("The search for a response has failed (%s).", error)
        return [Finding(trial.prior, 0.0) for trial in flashes]

    def _believe(self, findings: Sequence[Finding], text: str) -> tuple[tuple[int, str], ...]:
        """Take the findings for labels. Returns the letters that they overturn."""
        revised = []
        for lesson, finding in zip(self._searched, findings, strict=True):
            sure = finding.log_odds >= SURE and finding.posterior.max() >= CONFIDENT
            lesson.cell = finding.cell if sure else None
            if sure and lesson.place is not None and _is_letter(lesson.page, finding.cell):
                letter = lesson.page.keys[finding.cell].value
                if text[lesson.place : lesson.place + 1].lower() not in ("", letter.lower()):
                    revised.append((len(text) - lesson.place, letter))
        return tuple(revised)

    def _teach(self) -> Future[Model | None] | None:
        lessons = [lesson for lesson in self._searched if lesson.cell is not None]
        varied = len({lesson.cell for lesson in lessons}) > 1  # a stare gives a response too
        if not (self._teacher and varied and len(lessons) >= self._teaching_at[0]):
            return None
        last = [] if self.model else [SEARCHED]  # with no model at all, it keeps trying
        self._teaching_at = [count for count in self._teaching_at if count > len(lessons)] or last
        self._recent.clear()
        self._job_teaches = True
        return self._executor.submit(self._teacher, lessons, self.model if self.searching else None)

    def _refit(self) -> Future[Model | None] | None:
        settled = list(self._recent)[:-PROBATION]
        labelled = [(s.flashes.epochs, s.flashes.lit[:, s.cell]) for s in settled if s]
        enough = sum(len(target) for _, target in labelled) >= LEAST_FLASHES
        if not (enough and self.model and self.model.memory):
            return None
        for _ in settled:
            self._recent.popleft()
        self._job_teaches = False
        return self._executor.submit(refit, self.model, labelled)

    def _announce(self, model: Model, *, replaces: bool) -> None:
        if self.searching:
            kept = " The old model is kept." if replaces else ""
            grade = model.description.figures["grade"]
            log.warning("The response has been learnt, and the new model is %s.%s", grade, kept)
        self.searching, self.taught = False, self.taught + 1
        self._paces.clear()


def _lesson(page: Page, prior: Sequence[float] | Array, evidence: Evidence) -> Lesson:
    lit = np.zeros((len(evidence.trial.flashes), len(page.keys)), bool)
    for row, flash in zip(lit, evidence.trial.flashes, strict=True):
        row[list(flash.cells)] = True
    return Lesson(page, evidence.trial, Flashes(evidence.epochs, lit, np.asarray(prior)))


def _pace(model: Model | None, selection: Selection) -> float:
    """How fast the evidence came, against what the model's own AUC promises, within reason."""
    area = np.clip(model.description.figures.get("auc", 0) if model else 0, 0.6, 0.9)
    for_each_flash = special.ndtri(area) ** 2 * 5 / 36  # where one in six is attended
    gathered = selection.log_odds + math.log(len(selection.posterior))
    return float(gathered / (for_each_flash * selection.flashes))


def _is_letter(page: Page, cell: int) -> bool:
    return page.keys[cell].action == Action.TYPE and page.keys[cell].value.isalnum()


def _outcome(
    prompt: Prompt, selection: Selection, cell: int | None
) -> tuple[int | None, tuple[float, ...]]:
    """In rest, a finding takes a key to its next goal: first it moves, and then it is selected."""
    if not prompt.watched:
        return cell, ()
    pairs = zip(prompt.watched, selection.evidence, strict=True)
    evidence = tuple(
        watched_key.goal if watched_key.cell == cell else so_far for watched_key, so_far in pairs
    )
    selects = any(
        watched_key.cell == cell and watched_key.selects for watched_key in prompt.watched
    )
    return cell if selects else None, evidence

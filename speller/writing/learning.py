"""Learning while in use, from selections that were confident and were not deleted."""

import logging
from collections import deque
from concurrent.futures import Future
from dataclasses import replace

import numpy as np

from processing.base import Array
from processing.model import Model
from processing.refitting import refit
from speller.engine.decision import Selection
from speller.engine.task import Evidence
from speller.system.background import Inline

log = logging.getLogger(__name__)

CONFIDENT = 0.9
PROBATION = 2  # selections that must follow one, without deleting it, before it is trusted
LEAST_FLASHES = 300  # of new evidence, to be worth a refit
MOST_WAITING = 100

Lesson = tuple[Array, Array]  # a trial's epochs, and which were targets


class Learner:
    """Collects trials, has the model refitted by `executor`, and hands over each better model.

    Attributes
    ----------
    model
        The latest. The one that it was given is never changed.
    """

    def __init__(self, model: Model, executor: Inline) -> None:
        self.model = model
        self._executor = executor
        self._recent: deque[Lesson | None] = deque(maxlen=MOST_WAITING)
        self._job: Future[Model] | None = None

    def add(self, selection: Selection, evidence: Evidence) -> None:
        target = np.array([selection.cell in flash.cells for flash in evidence.trial.flashes])
        self._recent.append(
            (evidence.epochs, target) if selection.confidence >= CONFIDENT else None
        )

    def undo(self) -> None:
        if self._recent:
            self._recent.pop()

    def distrust_last(self) -> None:
        if self._recent:
            self._recent[-1] = None

    def update(self) -> Model | None:
        """Start a refit if there is enough to learn from; return a new model if one is ready."""
        settled = list(self._recent)[:-PROBATION]
        lessons = [lesson for lesson in settled if lesson]
        if not self._job and sum(len(target) for _, target in lessons) >= LEAST_FLASHES:
            for _ in settled:
                self._recent.popleft()
            self._job = self._executor.submit(refit, self.model, lessons)
        if not (self._job and self._job.done()):
            return None
        job, self._job = self._job, None
        if error := job.exception():
            log.warning("The model could not be refitted (%s). Spelling goes on.", error)
            return None
        before, self.model = self.model, job.result()
        refitted = self.model.description.figures != before.description.figures
        return replace(self.model, memory=None) if refitted else None

    def close(self) -> None:
        self._executor.close()

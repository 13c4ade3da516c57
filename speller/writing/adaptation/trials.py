"""A trial as the learner keeps it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np

from acquisition.recording import Trial
from processing.base import Array
from processing.unlabelled import Flashes
from speller.engine.layout import Action, Page
from speller.engine.task import Evidence

CONFIDENT = 0.9  # the least probability at which a cell is taken for a trial's label


@dataclass(eq=False)
class KeptTrial:
    """A trial's page, flashes and epochs.

    Attributes
    ----------
    cell
        The cell that is believed to have been attended, if any.
    place
        Where in the text it typed a letter that may still be corrected.
    private
        Whether it may only help the search, and never train a model.
    """

    page: Page
    trial: Trial
    flashes: Flashes
    cell: int | None = None
    place: int | None = None
    private: bool = False

    @classmethod
    def of(cls, page: Page, prior: Sequence[float] | Array, evidence: Evidence) -> Self:
        lit = np.zeros((len(evidence.trial.flashes), len(page.keys)), bool)
        for row, flash in zip(lit, evidence.trial.flashes, strict=True):
            row[list(flash.cells)] = True
        return cls(page, evidence.trial, Flashes(evidence.epochs, lit, np.asarray(prior)))

    def types_a_letter(self, cell: int) -> bool:
        key = self.page.keys[cell]
        return key.action == Action.TYPE and key.value.isalnum()

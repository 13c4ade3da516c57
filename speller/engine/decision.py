"""The posterior over the cells, and when it is enough to choose one."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from processing.base import Array

MOST_SEQUENCES = 15
RESTLESS = 0.2  # the chance that idle EEG has stray responses
STRAY_RESPONSES = 1 / 6  # and to what share of the flashes


@dataclass(frozen=True)
class Stopping:
    """When a trial ends.

    Attributes
    ----------
    sequences
        The most that are flashed.
    error_rate
        The accepted chance of a wrong cell. None flashes every sequence, and then selects.
    attending_odds
        How much better than "nobody is attending" the flashes must be explained, to select.
    idle_odds
        The same odds, at which the trial is given up.
    strict
        Whether the error rate holds after the last sequence too, where else an even chance selects.
    least_odds
        With no error rate, the odds of attending below which nothing is selected.
    """

    sequences: int = MOST_SEQUENCES
    error_rate: float | None = None
    attending_odds: float = 22.0
    idle_odds: float = 0.002
    strict: bool = False
    least_odds: float = 0.0


def suitable_error_rate(auc: float) -> float:
    """The weaker the response, the dearer certainty is, and the more errors are worth accepting."""
    return float(np.interp(auc, [0.7, 0.9], [0.15, 0.1]))


@dataclass(frozen=True, eq=False)
class Selection:
    """The end of a trial.

    Attributes
    ----------
    cell
        None if no cell was chosen.
    flashes
        How many the decision used.
    confidence
        The probability of the likeliest cell.
    log_odds
        Of somebody attending at all.
    evidence
        After a trial in rest, that of each watched key.
    revised
        None, unless a search without labels made it. Then the earlier letters that it puts right,
        each with its distance from the end of the text.
    """

    cell: int | None
    flashes: int
    confidence: float
    posterior: Array
    log_odds: float = 0.0
    evidence: tuple[float, ...] = ()
    revised: tuple[tuple[int, str], ...] | None = None


class Decision:
    """Adds up the evidence of one trial, for at most `limit` flashes.

    A cell's log posterior is its log prior plus the log-likelihood ratios of the flashes that lit
    it. Against them all stands the hypothesis that nobody is attending. Mostly its ratio stays at
    0; but a restless brain also gives what look like responses, to any flashes alike.
    """

    def __init__(self, prior: Sequence[float] | Array, stopping: Stopping, limit: int) -> None:
        self.posterior = np.divide(prior, np.sum(prior))
        self.limit = limit
        self._stopping = stopping
        self._log_attending = self._log_restless = 0.0  # each against no responses at all
        self._flashes = 0
        self._informed = False

    @property
    def _log_odds(self) -> float:
        """Of somebody attending, from the evidence alone."""
        nobody = np.logaddexp(math.log(1 - RESTLESS), math.log(RESTLESS) + self._log_restless)
        return self._log_attending - float(nobody)

    def add(self, cells: Sequence[int] | Array, score: float | None) -> Selection | None:
        """Take one flash, with None for no evidence. Returns the selection once there is one."""
        self._flashes += 1
        if score:
            self._informed = True
            weights = self.posterior.copy()
            weights[cells if isinstance(cells, np.ndarray) else list(cells)] *= math.exp(score)
            total = weights.sum()
            self.posterior = np.maximum(weights / total, 1e-300)
            self._log_attending += math.log(total)
            self._log_restless += math.log1p(STRAY_RESPONSES * math.expm1(score))

        stopping, at_limit = self._stopping, self._flashes >= self.limit
        if stopping.error_rate is None and not at_limit:
            return None
        best = int(self.posterior.argmax())
        confidence = float(self.posterior[best])
        odds = math.exp(min(self._log_odds, 100))
        if stopping.error_rate is None:
            selects = self._informed and odds >= stopping.least_odds
            return self._end(best if selects else None, confidence)

        confidence *= odds / (1 + odds)
        sure = confidence >= (0.5 if at_limit and not stopping.strict else 1 - stopping.error_rate)
        if sure and odds >= stopping.attending_odds:
            return self._end(best, confidence)
        if at_limit or odds < stopping.idle_odds:
            return self._end(None, confidence)
        return None

    def _end(self, cell: int | None, confidence: float) -> Selection:
        return Selection(cell, self._flashes, confidence, self.posterior, self._log_odds)

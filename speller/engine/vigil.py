"""The decision while resting: is one of a few keys attended, or nobody there for hours on end?

Every cell flashes once in a round, in random order. A key's evidence grows by the log of its
likelihood ratio over the round's mean. If nobody attends, that quotient has a mean of 1 whatever
the scores are like, since the key's place in the round is random. So a restless brain, a drifting
electrode or a model that no longer fits cannot raise false calls. The sum never falls below 0 and
is never reset, so a weak response only takes longer (Page's CUSUM).
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from processing.base import Array
from speller.engine.decision import Selection


@dataclass(frozen=True)
class Stake:
    """A watched key: its evidence so far, the `goal` that ends the trial, and if that `selects`."""

    cell: int
    evidence: float
    goal: float
    selects: bool


class Vigil:
    """Takes flashes of single cells as `Decision` does, for at most `limit` of them."""

    def __init__(self, stakes: Sequence[Stake], cells: int, limit: int) -> None:
        self.posterior = np.full(cells, 1 / cells)
        self.limit = limit
        self._stakes = stakes
        self._evidence = [stake.evidence for stake in stakes]
        self._round = [0.0] * cells
        self._flashes = 0

    def add(self, cells: Sequence[int] | Array, score: float | None) -> Selection | None:
        self._flashes += 1
        self._round[cells[0]] = score or 0.0
        if self._flashes % len(self._round) == 0:
            self._weigh_round()
        for stake, evidence in zip(self._stakes, self._evidence, strict=True):
            if evidence >= stake.goal:
                return self._end(stake.cell if stake.selects else None)
        return self._end(None) if self._flashes >= self.limit else None

    def _weigh_round(self) -> None:
        mean = math.log(sum(map(math.exp, self._round)) / len(self._round))
        odds = np.ones(len(self._round))
        for number, stake in enumerate(self._stakes):
            self._evidence[number] = max(0, self._evidence[number] + self._round[stake.cell] - mean)
            odds[stake.cell] = math.exp(self._evidence[number])
        self.posterior = odds / odds.sum()

    def _end(self, cell: int | None) -> Selection:
        confidence, evidence = float(self.posterior.max()), tuple(self._evidence)
        return Selection(cell, self._flashes, confidence, self.posterior, evidence=evidence)

"""The decision in rest: whether a watched key is attended, when for hours none may be.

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
class WatchedKey:
    """The trial ends when `evidence` reaches `goal`. The key is then selected if `selects`."""

    cell: int
    evidence: float
    goal: float
    selects: bool


class RestDecision:
    """Takes flashes of single cells as `Decision` does, for at most `limit` of them."""

    def __init__(self, watched: Sequence[WatchedKey], cells: int, limit: int) -> None:
        self.posterior = np.full(cells, 1 / cells)
        self.limit = limit
        self._watched = watched
        self._evidence = [watched_key.evidence for watched_key in watched]
        self._round = [0.0] * cells
        self._flashes = 0

    def add(self, cells: Sequence[int] | Array, score: float | None) -> Selection | None:
        self._flashes += 1
        self._round[cells[0]] = score or 0.0
        if self._flashes % len(self._round) == 0:
            self._weigh_round()
        for watched_key, evidence in zip(self._watched, self._evidence, strict=True):
            if evidence >= watched_key.goal:
                return self._end(watched_key.cell if watched_key.selects else None)
        return self._end(None) if self._flashes >= self.limit else None

    def _weigh_round(self) -> None:
        mean = math.log(sum(map(math.exp, self._round)) / len(self._round))
        odds = np.ones(len(self._round))
        for number, watched_key in enumerate(self._watched):
            self._evidence[number] = max(
                0, self._evidence[number] + self._round[watched_key.cell] - mean
            )
            odds[watched_key.cell] = math.exp(self._evidence[number])
        self.posterior = odds / odds.sum()

    def _end(self, cell: int | None) -> Selection:
        confidence, evidence = float(self.posterior.max()), tuple(self._evidence)
        return Selection(cell, self._flashes, confidence, self.posterior, evidence=evidence)

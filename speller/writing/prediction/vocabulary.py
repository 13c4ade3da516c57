"""Words with their probabilities, looked up by how they begin."""

from bisect import bisect_left
from collections.abc import Mapping
from copy import copy
from typing import Any

import numpy as np

Array = np.ndarray[Any, Any]  # that of `processing` would load scikit-learn in GPT-2's process

END = " "
_LAST = "\U0010ffff"


class Vocabulary:
    """The words are sorted, so the chances of those with one prefix are summed in one step."""

    def __init__(self, weights: Mapping[str, float]) -> None:
        self.words = sorted(weights)
        self._weigh(np.array([weights[word] for word in self.words], float))

    def reweighted(self, weights: Array) -> "Vocabulary":
        """The same words, with these weights in their order."""
        (other := copy(self))._weigh(weights)
        return other

    def _weigh(self, weights: Array) -> None:
        self.chances = weights / (weights.sum() or 1)
        self._sums = np.concatenate([[0], np.cumsum(self.chances)])
        self._commonest: dict[int, list[str]] = {}

    def chance(self, word: str) -> float:
        index = bisect_left(self.words, word)
        return float(self.chances[index]) if self.words[index : index + 1] == [word] else 0.0

    def next_characters(self, prefix: str) -> dict[str, float]:
        """The chance of `prefix` followed by each character, with `END` for its ending there."""
        start, end = self._span(prefix)
        chances = {}
        while start < end:
            character = self.words[start][len(prefix) : len(prefix) + 1]
            stop = self._span(prefix + character)[1] if character else start + 1
            chances[character or END] = float(self._sums[stop] - self._sums[start])
            start = stop
        return chances

    def likeliest(self, prefix: str, count: int) -> list[str]:
        start, end = self._span(prefix)
        if end - start <= count:
            return self.words[start:end]
        if not prefix and count in self._commonest:
            return self._commonest[count]
        best = [
            self.words[start + n] for n in np.argpartition(-self.chances[start:end], count)[:count]
        ]
        return best if prefix else self._commonest.setdefault(count, best)

    def _span(self, prefix: str) -> tuple[int, int]:
        return bisect_left(self.words, prefix), bisect_left(self.words, prefix + _LAST)

"""Words with their probabilities, looked up by how they begin."""

from bisect import bisect_left
from collections.abc import Mapping

import numpy as np

END = " "
_LAST = "\U0010ffff"


class Vocabulary:
    """Sorted, so that the words with one beginning stand together and are summed in one step."""

    def __init__(self, weights: Mapping[str, float]) -> None:
        self._words = sorted(weights)
        counts = np.array([weights[word] for word in self._words], float)
        self._chances = counts / (counts.sum() or 1)
        self._sums = np.concatenate([[0], np.cumsum(self._chances)])

    def chance(self, word: str) -> float:
        index = bisect_left(self._words, word)
        return float(self._chances[index]) if self._words[index : index + 1] == [word] else 0.0

    def next_characters(self, prefix: str) -> dict[str, float]:
        """The chance of `prefix` followed by each character, with `END` for its ending there."""
        start, end = self._span(prefix)
        chances = {}
        while start < end:
            character = self._words[start][len(prefix) : len(prefix) + 1]
            stop = self._span(prefix + character)[1] if character else start + 1
            chances[character or END] = float(self._sums[stop] - self._sums[start])
            start = stop
        return chances

    def likeliest(self, prefix: str, count: int) -> list[str]:
        start, end = self._span(prefix)
        if end - start <= count:
            return self._words[start:end]
        best = np.argpartition(-self._chances[start:end], count)[:count]
        return [self._words[start + index] for index in best]

    def _span(self, prefix: str) -> tuple[int, int]:
        return bisect_left(self._words, prefix), bisect_left(self._words, prefix + _LAST)

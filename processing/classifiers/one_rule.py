"""Holte's One Rule (1993): the one feature whose intervals tell the classes apart best."""

import numpy as np

from processing.base import Array, EpochClassifier
from processing.classifiers.linear import flatten


class OneRule(EpochClassifier):
    """Scores each interval by its log odds. The two classes count alike, however many there are.

    An interval is closed once it has `least` examples of its leading class, at the next change of
    class; neighbours with the same leading class are merged.
    """

    def __init__(self, least: int = 6) -> None:
        self.least = least

    def learn(self, epochs: Array, target: Array) -> None:
        rules = [self._rule(values, target) for values in flatten(epochs).T]
        self.feature_ = int(np.argmax([shares.max(axis=1).sum() for _, shares in rules]))
        self.edges_, shares = rules[self.feature_]
        self.odds_ = np.log((shares[:, 1] + 0.01) / (shares[:, 0] + 0.01))

    def decide(self, epochs: Array) -> Array:
        return np.asarray(
            self.odds_[np.searchsorted(self.edges_, flatten(epochs)[:, self.feature_])]
        )

    def _rule(self, values: Array, target: Array) -> tuple[Array, Array]:
        """The edges between the intervals, and each interval's share of either class."""
        order = np.argsort(values)
        values, labels = values[order], target[order].astype(int)
        sizes = np.bincount(labels)
        edges, intervals = [], [np.zeros(2)]
        for number, label in enumerate(labels):
            shares = intervals[-1]
            full = shares.max() * sizes.min() >= self.least - 1e-9
            if full and label != shares.argmax() and values[number] > values[number - 1]:
                edges.append((values[number] + values[number - 1]) / 2)
                intervals.append(np.zeros(2))
            intervals[-1][label] += 1 / sizes[label]
        changes = np.flatnonzero(np.diff(np.argmax(intervals, axis=1)))
        return np.array(edges)[changes], np.add.reduceat(intervals, [0, *(changes + 1)])

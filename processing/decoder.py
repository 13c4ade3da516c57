"""A fitted method, from epochs to log-likelihood ratios."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from sklearn.base import clone
from sklearn.linear_model import LogisticRegression

from processing.base import Array, EpochClassifier, EpochTransformer, ProcessingError
from processing.guard import ArtefactGuard

STRONGEST = 6.0  # no single flash is trusted with more evidence than this


@dataclass(frozen=True)
class Decoder:
    """The guard, the steps after it, the classifier, and the line that calibrates its scores."""

    guard: ArtefactGuard
    steps: tuple[EpochTransformer, ...]
    classifier: EpochClassifier
    slope: float = 1.0
    offset: float = 0.0

    def features(self, epochs: Array) -> tuple[Array, Array]:
        """What the classifier sees of the epochs that the guard accepts, and which those are."""
        accepted = ~self.guard.rejects(epochs)
        features = self.guard.apply(epochs[accepted])
        for step in self.steps:
            features = step.apply(features)
        return features, accepted

    def ratios(self, features: Array) -> Array:
        return calibrated(self.classifier.decide(features), self.slope, self.offset)

    def score(self, epochs: Array) -> Array:
        """The log-likelihood ratio of target to non-target for each epoch; NaN if rejected."""
        features, accepted = self.features(epochs)
        scores = np.full(len(epochs), np.nan)
        if accepted.any():
            scores[accepted] = self.ratios(features)
        return scores


def fit_steps(
    steps: Sequence[EpochTransformer], epochs: Array, target: Array
) -> tuple[tuple[EpochTransformer, ...], Array]:
    """Fitted copies of the steps, and the epochs as they leave the last."""
    fitted = []
    for step in steps:
        fitted.append(clone(step).fit(epochs, target))
        epochs = fitted[-1].apply(epochs)
    return tuple(fitted), epochs


def fit_calibration(scores: Array, target: Array) -> tuple[float, float]:
    """The slope and offset that turn held-out scores into log-likelihood ratios."""
    if target.all() or not target.any():
        raise ProcessingError("no usable epochs are left of one class")
    centre = float(np.median(scores))
    spread = float(np.subtract(*np.percentile(scores, [75, 25]))) or 1.0
    standard = np.clip((scores - centre) / spread, -5, 5)
    regression = LogisticRegression().fit(standard[:, None], target)
    slope = float(regression.coef_[0, 0]) / spread
    if slope <= 0:  # worse than chance: the scores say nothing
        return 0.0, 0.0
    prior = np.log(target.sum() / (~target).sum())
    return slope, float(regression.intercept_[0] - prior) - slope * centre


def calibrated(scores: Array, slope: float, offset: float) -> Array:
    return np.asarray(np.clip(slope * scores + offset, -STRONGEST, STRONGEST))

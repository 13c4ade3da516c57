"""What each electrode is worth to a person, and what it costs to do with 4 or 8."""

from dataclasses import dataclass

import numpy as np

from processing import ArtefactGuard
from processing.base import Array
from processing.classifiers.toeplitz import ToeplitzLDA
from processing.metrics import auc
from processing.training import fold_masks
from processing.wavelets.fisher import WaveletFeatures, choose_electrodes, multivariate_distance
from speller.calibration.labelled_epochs import LabelledEpochs

COUNTS = (4, 8)
BAND_HZ = 8.0


@dataclass(frozen=True)
class Electrodes:
    """The findings for one person.

    Attributes
    ----------
    worth
        Each one's multivariate Fisher distance, alone.
    best
        The best few, in the order in which they were chosen.
    auc
        By their number, all of them included: what a plain discriminant reaches on held-out
        characters, which had no say in the choice either.
    """

    worth: dict[str, float]
    best: list[str]
    auc: dict[int, float]


def assess_electrodes(examples: LabelledEpochs, rate_hz: float) -> Electrodes:
    channels, target = len(examples.channels), examples.target
    counts = [count for count in COUNTS if count < channels]
    scores = {count: np.zeros(len(target)) for count in [*counts, channels]}
    for held in fold_masks(examples.character):
        features, usable = _features(examples.epochs, ~held, rate_hz)
        learn = usable & ~held
        distance = multivariate_distance(features[learn], target[learn])
        ranking = choose_electrodes(distance, channels, max(COUNTS))
        for count, values in scores.items():
            chosen = features[:, ranking[:count]] if count < channels else features
            fitted = ToeplitzLDA().fit(chosen[learn], target[learn])
            values[usable & held] = fitted.decide(chosen[usable & held])

    features, usable = _features(examples.epochs, np.ones_like(target), rate_hz)
    distance = multivariate_distance(features[usable], target[usable])
    return Electrodes(
        {name: distance([channel]) for channel, name in enumerate(examples.channels)},
        [examples.channels[n] for n in choose_electrodes(distance, channels, max(COUNTS))],
        {count: auc(values, target) for count, values in scores.items()},
    )


def _features(epochs: Array, learn: Array, rate_hz: float) -> tuple[Array, Array]:
    guard = ArtefactGuard().fit(epochs[learn])
    return WaveletFeatures(rate_hz, BAND_HZ, "haar").apply(guard.apply(epochs)), ~guard.rejects(
        epochs
    )

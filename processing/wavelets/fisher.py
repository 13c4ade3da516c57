"""Wavelet features, and electrodes chosen by Fisher distance (Wang, Shen and Shi)."""

from collections.abc import Callable, Sequence

import numpy as np

from processing.base import Array, EpochTransformer
from processing.wavelets.mets import decompose, level_for

Distance = Callable[[Sequence[int]], float]

RIDGE = 0.1
PARTS = 4


class WaveletFeatures(EpochTransformer):
    """The approximation coefficients that span 0 to about `band_hz`."""

    def __init__(self, rate_hz: float = 240.0, band_hz: float = 7.5, wavelet: str = "db4") -> None:
        self.rate_hz = rate_hz
        self.band_hz = band_hz
        self.wavelet = wavelet

    def apply(self, epochs: Array) -> Array:
        return decompose(epochs, self.wavelet, level_for(self.band_hz, self.rate_hz))[0]


def trace_distance(features: Array, target: Array) -> Distance:
    """The paper's: between-class over within-class scatter. No set beats its best electrode."""
    means = np.stack([features[~target].mean(axis=0), features[target].mean(axis=0)])
    between = target.mean() * (~target).mean() * np.square(means[1] - means[0]).sum(axis=1)
    within = np.square(features - means[target.astype(int)]).sum(axis=2).mean(axis=0)
    return lambda chosen: float(between[list(chosen)].sum() / (within[list(chosen)].sum() + 1e-30))


def multivariate_distance(features: Array, target: Array) -> Distance:
    """The distance along a regularised discriminant, measured on data that it was not fitted to.

    The parts are consecutive stretches, so that neighbouring flashes stay together.
    """
    _, channels, size = features.shape
    flat = features.reshape(len(features), -1).astype(float)
    part_of = np.empty(len(flat), int)
    for label in (target, ~target):
        part_of[label] = np.arange(label.sum()) * PARTS // label.sum()
    differences, scatters = [], []
    for part in range(PARTS):
        others, targets = (flat[(part_of == part) & label] for label in (~target, target))
        residuals = np.vstack([others - others.mean(axis=0), targets - targets.mean(axis=0)])
        differences.append(targets.mean(axis=0) - others.mean(axis=0))
        scatters.append(residuals.T @ residuals / len(residuals))

    def distance(chosen: Sequence[int]) -> float:
        rows = np.arange(channels * size).reshape(channels, size)[list(chosen)].ravel()
        difference = np.stack([d[rows] for d in differences])
        scatter = np.stack([s[np.ix_(rows, rows)] for s in scatters])
        fitted = (scatter.sum(axis=0) - scatter) / (PARTS - 1)
        fitted += (RIDGE * np.trace(scatter[0]) / len(rows) + 1e-12) * np.eye(len(rows))
        weights = np.linalg.solve(fitted, (difference.sum(axis=0) - difference)[..., None])[..., 0]
        spreads = np.sqrt(np.einsum("pi,pij,pj->p", weights, scatter, weights)) + 1e-30
        return float(np.mean((weights * difference).sum(axis=1) / spreads))

    return distance


def choose_electrodes(distance: Distance, channels: int, count: int = 0) -> list[int]:
    """Add the best electrode, one by one: `count` of them, or while the distance rises."""
    chosen: list[int] = []
    reached = -np.inf
    while len(chosen) < min(count or 16, channels):
        others = [channel for channel in range(channels) if channel not in chosen]
        value, best = max((distance([*chosen, channel]), channel) for channel in others)
        if not count and value <= reached:
            break
        chosen.append(best)
        reached = value
    return chosen


class FisherSelection(EpochTransformer):
    """Keeps the electrodes that `choose_electrodes` finds, by either distance."""

    def __init__(self, multivariate: bool = False, count: int = 0) -> None:
        self.multivariate = multivariate
        self.count = count

    def learn(self, epochs: Array, target: Array) -> None:
        distance = (multivariate_distance if self.multivariate else trace_distance)(epochs, target)
        self.electrodes_ = choose_electrodes(distance, epochs.shape[1], self.count)

    def apply(self, epochs: Array) -> Array:
        return epochs[:, self.electrodes_]

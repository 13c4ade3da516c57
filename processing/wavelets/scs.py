"""SCS: statistical coefficient selection (Fatourechi, Mason, Birch and Ward)."""

from collections.abc import Sequence

import numpy as np
import pywt

from processing.base import Array, EpochTransformer, ProcessingError
from processing.wavelets.shrinkage import stationary


class SCS(EpochTransformer):
    """Keeps the stationary wavelet coefficients whose energy is steady from response to response.

    Steadiness is the mean of a coefficient's energy over its deviation; for Gaussian noise it is
    about 0.7.

    Parameters
    ----------
    threshold
        The least steadiness that is kept: one for all, or one for the approximation and for each
        level from coarse to fine. The paper's is 2, for averages of 30. None takes it from the
        data, as the `quantile` of the steadiness that the non-targets reach at that level.
    averaged
        How many epochs are averaged into each training segment.
    """

    def __init__(
        self,
        threshold: float | Sequence[float] | None = None,
        quantile: float = 0.5,
        averaged: int = 10,
        wavelet: str = "db5",
        level: int = 5,
    ) -> None:
        self.threshold = threshold
        self.quantile = quantile
        self.averaged = averaged
        self.wavelet = wavelet
        self.level = level

    def learn(self, epochs: Array, target: Array) -> None:
        if min(target.sum(), (~target).sum()) < 3:
            raise ProcessingError("SCS needs at least three targets and three non-targets")
        if self.threshold is None:
            by_chance = self.steadiness(epochs[~target][: target.sum()])
            self.thresholds_ = np.quantile(by_chance, self.quantile, axis=(1, 2))
        elif np.size(self.threshold) in (1, self.level + 1):
            self.thresholds_ = np.broadcast_to(self.threshold, self.level + 1).astype(float)
        else:
            raise ProcessingError(f"SCS takes one threshold, or {self.level + 1}")
        self.kept_ = self.steadiness(epochs[target]) > self.thresholds_[:, None, None]

    def steadiness(self, epochs: Array) -> Array:
        """`(n_levels + 1, n_channels, n_padded_times)`."""
        count = max(3, len(epochs) // self.averaged)
        segments = np.stack([part.mean(axis=0) for part in np.array_split(epochs, count)])
        segments -= segments.mean(axis=2, keepdims=True)
        segments /= segments.std(axis=2, keepdims=True) + 1e-12
        energies = np.square(stationary(segments, self.wavelet, self.level))
        return np.asarray(energies.mean(axis=1) / (energies.std(axis=1, ddof=1) + 1e-12))

    def apply(self, epochs: Array) -> Array:
        levels = stationary(epochs, self.wavelet, self.level)
        selected = [level * kept for level, kept in zip(levels, self.kept_, strict=True)]
        return np.asarray(pywt.iswt(selected, self.wavelet)[:, :, : epochs.shape[2]])

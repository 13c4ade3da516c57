"""METS: multichannel EEG thresholding by similarity (Saavedra and Bougrain)."""

import math
import warnings
from collections.abc import Sequence
from functools import lru_cache

import numpy as np
import pywt
from scipy import signal

from processing.base import Array, EpochTransformer, ProcessingError
from processing.wavelets.semblance import mean_resultant_length

KEPT_HZ = 16.0
_BATCH = 256


def level_for(band_hz: float, rate_hz: float) -> int:
    """The level of the DWT whose approximation spans about 0 to `band_hz`."""
    return max(1, round(math.log2(rate_hz / 2 / band_hz)))


def decompose(signals: Array, wavelet: str, level: int) -> list[Array]:
    """The approximation, then the details from coarse to fine, along the last axis."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Level value")  # short epochs feel the edges; we know
        return list(pywt.wavedec(signals, wavelet, level=level))


class METS(EpochTransformer):
    """Removes the wavelet details on whose phase the channels disagree.

    The approximation, 0 to about 16 Hz, is always kept: so few of its coefficients pass the
    papers' threshold that thresholding it would erase the response.

    Parameters
    ----------
    tau
        The least mean resultant length that is kept: one for all the levels, or one for each from
        coarse to fine.
    soft
        Fade coefficients below `tau`, by the square of their share of it, rather than zero them.
    """

    def __init__(
        self,
        rate_hz: float = 256.0,
        tau: float | Sequence[float] = 0.999,
        soft: bool = False,
        wavelet: str = "coif3",
    ) -> None:
        self.rate_hz = rate_hz
        self.tau = tau
        self.soft = soft
        self.wavelet = wavelet

    def learn(self, epochs: Array, target: Array) -> None:
        level = level_for(KEPT_HZ, self.rate_hz)
        if np.size(self.tau) not in (1, level):
            raise ProcessingError(f"METS has {level} levels at {self.rate_hz:g} Hz: give as many τ")
        _, _, sizes = _details(epochs.shape[2], self.wavelet, level)
        self.taus_ = np.repeat(np.broadcast_to(self.tau, level), sizes).astype(float)

    def apply(self, epochs: Array) -> Array:
        analysis, synthesis, _ = _details(
            epochs.shape[2], self.wavelet, level_for(KEPT_HZ, self.rate_hz), epochs.dtype
        )
        denoised = epochs.copy()
        for start in range(0, len(epochs), _BATCH):
            batch = denoised[start : start + _BATCH]
            pairs = batch.reshape(-1, batch.shape[2]) @ analysis
            details = pairs.view(np.result_type(pairs, 1j)).reshape(*batch.shape[:2], -1)
            lengths = mean_resultant_length(details)
            gains = np.ones_like(lengths)
            below = lengths < self.taus_
            gains[below] = (lengths / np.maximum(self.taus_, 1e-9))[below] ** 2 if self.soft else 0
            removed = (details.real * (1 - gains[:, None])).reshape(-1, len(synthesis))
            batch -= (removed @ synthesis).reshape(batch.shape)
        return denoised


@lru_cache(maxsize=32)
def _details(
    times: int, wavelet: str, level: int, dtype: np.dtype[np.floating] | None = None
) -> tuple[Array, Array, list[int]]:
    """The transforms are linear, so each is one matrix, found by transforming the identity.

    Returns the matrix from a signal to the details of its analytic signal (real and imaginary parts
    in turn), the matrix from real details back to a signal, and the size of each level.
    """
    approximation, *details = decompose(signal.hilbert(np.eye(times)), wavelet, level)
    sizes = [detail.shape[1] for detail in details]
    units = np.split(np.eye(sum(sizes)), np.cumsum(sizes)[:-1], axis=1)
    silence = np.zeros((sum(sizes), approximation.shape[1]))
    synthesis = pywt.waverec([silence, *units], wavelet)[:, :times]
    analysis = np.ascontiguousarray(np.hstack(details)).view(float)
    return analysis.astype(dtype), synthesis.astype(dtype), sizes

"""One number from an average response (Bulanov, Zakharov and Khivintseva)."""

from functools import lru_cache

import numpy as np
import pywt

from processing.base import Array, EpochTransformer

WAVELETS = ("db4", "db5", "db6", "sym6", "rbio3.5")
SCALES_S = np.arange(1, 128, 2) / 1000  # the paper's, in samples at 1000 Hz
_BATCH = 256


class CwtSum(EpochTransformer):
    """The sum over time of the largest continuous wavelet coefficient over the scales."""

    def __init__(
        self,
        rate_hz: float = 256.0,
        wavelet: str = "db6",
        start_s: float = 0.23,
        end_s: float = 0.7,
    ) -> None:
        self.rate_hz = rate_hz
        self.wavelet = wavelet
        self.start_s = start_s
        self.end_s = end_s

    def apply(self, epochs: Array) -> Array:
        window = epochs[:, :, round(self.start_s * self.rate_hz) : round(self.end_s * self.rate_hz)]
        transform = _transform(self.wavelet, self.rate_hz, window.shape[2])
        sums = np.empty((*window.shape[:2], 1))
        for start in range(0, len(window), _BATCH):
            coefficients = np.tensordot(window[start : start + _BATCH], transform, 1)
            sums[start : start + _BATCH, :, 0] = coefficients.max(axis=2).sum(axis=2)
        return sums


@lru_cache(maxsize=8)
def _transform(name: str, rate_hz: float, times: int) -> Array:
    """`(n_times, n_scales, n_times)`. PyWavelets' own CWT refuses discrete wavelets.

    Each weight is the wavelet's integral over one sample, so that small scales do not alias.
    """
    _, shape, *_, grid = pywt.Wavelet(name).wavefun(8)
    integral = np.cumsum(shape) * (grid[1] - grid[0])
    scales = SCALES_S[:, None] * rate_hz
    lags = np.arange(times)[:, None, None] - np.arange(times)
    upper, lower = (
        np.interp((lags + e) / scales + grid.mean(), grid, integral) for e in (0.5, -0.5)
    )
    return np.asarray((upper - lower) * np.sqrt(scales), np.float32)

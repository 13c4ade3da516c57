"""The single-channel denoisers that the papers compare themselves with."""

from collections.abc import Callable

import numpy as np
import pywt
from scipy import ndimage, signal

from processing.base import Array, EpochTransformer, ProcessingError
from processing.guard import MAD_TO_SD
from processing.wavelets.mets import decompose


def universal_threshold(details: Array, times: int) -> Array:
    return np.full((*details.shape[:-1], 1), np.sqrt(2 * np.log(times)))


def minimax_threshold(details: Array, times: int) -> Array:
    """The usual linear approximation of Donoho and Johnstone's table."""
    return np.full((*details.shape[:-1], 1), 0.3936 + 0.1829 * np.log2(times) if times > 32 else 0)


def sure_threshold(details: Array, times: int) -> Array:
    """SureShrink: where Stein's risk estimate is least; universal if a level is sparse."""
    count = details.shape[-1]
    squares = np.sort(np.square(details), axis=-1)
    ranks = np.arange(1, count + 1)
    risks = count - 2 * ranks + np.cumsum(squares, axis=-1) + (count - ranks) * squares
    best = np.sqrt(np.take_along_axis(squares, risks.argmin(axis=-1)[..., None], axis=-1))
    sparse = squares.mean(axis=-1, keepdims=True) - 1 <= np.log2(count) ** 1.5 / np.sqrt(count)
    universal = universal_threshold(details, count)
    return np.where(sparse, universal, np.minimum(best, universal))


# Each takes details in units of the noise, and gives a threshold in those units.
RULES: dict[str, Callable[[Array, int], Array]] = {
    "sure": sure_threshold,
    "minimax": minimax_threshold,
    "universal": universal_threshold,
}


def stationary(signals: Array, wavelet: str, level: int) -> list[Array]:
    """Like `decompose` without decimation, on signals mirrored out to the length that it needs."""
    padding = [(0, 0)] * (signals.ndim - 1) + [(0, -signals.shape[-1] % 2**level)]
    return list(pywt.swt(np.pad(signals, padding, "symmetric"), wavelet, level, trim_approx=True))


def _noise(details: Array) -> Array:
    return np.asarray(MAD_TO_SD * np.median(np.abs(details), axis=-1, keepdims=True) + 1e-12)


class Shrinkage(EpochTransformer):
    """Thresholds each channel's wavelet details by one of `RULES`, against each level's noise."""

    def __init__(
        self,
        rule: str = "sure",
        wavelet: str = "coif3",
        level: int = 3,
        soft: bool = True,
        decimated: bool = True,
    ) -> None:
        self.rule = rule
        self.wavelet = wavelet
        self.level = level
        self.soft = soft
        self.decimated = decimated

    def learn(self, epochs: Array, target: Array) -> None:
        if self.rule not in RULES:
            raise ProcessingError(
                f"no rule is called {self.rule!r}: choose from {', '.join(RULES)}"
            )

    def apply(self, epochs: Array) -> Array:
        times = epochs.shape[2]
        forward, back = (decompose, pywt.waverec) if self.decimated else (stationary, pywt.iswt)
        approximation, *levels = forward(epochs, self.wavelet, self.level)
        for details in levels:
            noise = _noise(details)
            threshold = noise * RULES[self.rule](details / noise, times)
            shrunk = details - np.sign(details) * threshold if self.soft else details
            details[...] = np.where(np.abs(details) > threshold, shrunk, 0)
        return np.asarray(back([approximation, *levels], self.wavelet)[:, :, :times])


class PacketShrinkage(EpochTransformer):
    """Minimax thresholding in the wavelet-packet basis of least Shannon entropy.

    Each signal has its own best basis (Coifman and Wickerhauser 1992). The lowest band is kept.
    """

    def __init__(self, wavelet: str = "db5", level: int = 4) -> None:
        self.wavelet = wavelet
        self.level = level

    def apply(self, epochs: Array) -> Array:
        finest = pywt.dwt(epochs, self.wavelet, "periodization")[1]
        threshold = _noise(finest) * minimax_threshold(finest, epochs.shape[2])
        return self._best(epochs, threshold, self.level, lowest=True)[0]

    def _best(self, band: Array, threshold: Array, depth: int, lowest: bool) -> tuple[Array, Array]:
        """A band denoised in its best basis, and that basis's entropy."""
        energies = np.square(band)
        entropy = -(energies * np.log(energies + 1e-30)).sum(axis=-1, keepdims=True)
        whole = band if lowest else np.where(np.abs(band) > threshold, band, 0)
        if not depth:
            return whole, entropy
        low, high = pywt.dwt(band, self.wavelet, "periodization")
        low, low_entropy = self._best(low, threshold, depth - 1, lowest)
        high, high_entropy = self._best(high, threshold, depth - 1, False)
        split = pywt.idwt(low, high, self.wavelet, "periodization")[..., : band.shape[-1]]
        better = low_entropy + high_entropy < entropy
        return np.where(better, split, whole), np.minimum(low_entropy + high_entropy, entropy)


class LowPass(EpochTransformer):
    """An FIR filter over each epoch, centred so that it delays nothing."""

    def __init__(self, rate_hz: float = 128.0, high_hz: float = 4.0, order: int = 15) -> None:
        self.rate_hz = rate_hz
        self.high_hz = high_hz
        self.order = order

    def learn(self, epochs: Array, target: Array) -> None:
        self.taps_ = signal.firwin(self.order + 1, self.high_hz, fs=self.rate_hz)

    def apply(self, epochs: Array) -> Array:
        return np.asarray(ndimage.convolve1d(epochs, self.taps_))

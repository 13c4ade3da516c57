"""How alike signals are in phase, coefficient by coefficient (Cooper and Cowan 2008)."""

import numpy as np
import pywt

from processing.base import Array

MORLET = "cmor1.0-1.0"
FREQUENCIES_HZ = np.geomspace(1, 8, 16)  # the delta and theta bands


def semblance(first: Array, second: Array, power: int = 1) -> Array:
    """cos θ to an odd power, for complex coefficients θ apart: 1 in phase, -1 opposed."""
    if power < 1 or power % 2 == 0:
        raise ValueError("the power must be odd and positive, to keep the sign")
    return np.asarray(np.cos(np.angle(first * np.conj(second))) ** power)


def dot_product(first: Array, second: Array, power: int = 1) -> Array:
    """Semblance weighted by the two amplitudes."""
    return np.asarray(semblance(first, second, power) * np.abs(first) * np.abs(second))


def mean_resultant_length(coefficients: Array, axis: int = -2) -> Array:
    """From 0, where the channels cancel, to 1, where they share a phase or are all zero."""
    total = np.abs(coefficients).sum(axis=axis)
    resultant = np.abs(coefficients.sum(axis=axis))
    return np.asarray(np.divide(resultant, total, out=np.ones_like(total), where=total > 0))


def semblance_map(first: Array, second: Array, rate_hz: float) -> Array:
    """The dot product of two `(..., n_times)` signals, as `(n_frequencies, ..., n_times)`."""
    scales = pywt.frequency2scale(MORLET, FREQUENCIES_HZ / rate_hz)
    both, _ = pywt.cwt(np.stack([first, second]).astype(float), scales, MORLET, method="fft")
    return dot_product(both[:, 0], both[:, 1])

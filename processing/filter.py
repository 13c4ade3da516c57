"""The causal filter that live spelling, replay and training all use."""

from dataclasses import dataclass

import numpy as np
from scipy import signal

from processing.base import Array, ProcessingError

MAINS_HZ = (50.0, 60.0)


@dataclass(frozen=True)
class Band:
    """Butterworth high-pass and low-pass filters, each left out if 0, and notches at the mains."""

    low_hz: float = 1.0
    high_hz: float = 20.0
    low_order: int = 1
    high_order: int = 2
    notch: bool = True

    def __post_init__(self) -> None:
        orders_fit = 1 <= self.low_order <= 8 and 1 <= self.high_order <= 8
        if not (orders_fit and 0 <= self.low_hz <= 10 and self.high_hz >= 0):
            raise ProcessingError(f"no such filter can be made: {self}")

    def sections(self, rate_hz: float) -> Array:
        """The filter as second-order sections. What the rate cannot carry needs no filtering."""
        top_hz = 0.49 * rate_hz
        parts = [np.array([[1.0, 0, 0, 1, 0, 0]])]
        if 0 < self.low_hz < top_hz:
            parts += [signal.butter(self.low_order, self.low_hz, "high", fs=rate_hz, output="sos")]
        if 0 < self.high_hz < top_hz:
            parts += [signal.butter(self.high_order, self.high_hz, fs=rate_hz, output="sos")]
        for mains_hz in MAINS_HZ if self.notch else ():
            if mains_hz < top_hz:
                parts += [signal.tf2sos(*signal.iirnotch(mains_hz, Q=8, fs=rate_hz))]
        return np.vstack(parts)


UNFILTERED = Band(0, 0, notch=False)


class CausalFilter:
    """Filters a stream chunk by chunk, with the same result however it is cut."""

    def __init__(self, band: Band, rate_hz: float) -> None:
        self._sections = band.sections(rate_hz)
        self._offsets = self._state = np.empty(0)

    def reset(self) -> None:
        """Start afresh, as after a gap."""
        self._state = np.empty(0)

    def process(self, samples: Array) -> Array:
        """Filter `(n_samples, n_channels)`, which must be finite."""
        if not len(samples):
            return samples
        if not self._state.size:
            self._offsets = samples[0].copy()  # so that an electrode's offset rings nothing
            self._state = np.zeros((len(self._sections), 2, samples.shape[1]))
        filtered, self._state = signal.sosfilt(
            self._sections, samples - self._offsets, axis=0, zi=self._state
        )
        return np.asarray(filtered)

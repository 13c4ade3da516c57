"""SEWS and DWS: the stretch of an epoch in which this person responds (Saavedra and Bougrain)."""

import numpy as np

from processing.base import Array, EpochTransformer, ProcessingError
from processing.wavelets.semblance import semblance_map


class SemblanceWindow(EpochTransformer):
    """Cuts epochs to a window found in the semblance of the target and non-target averages.

    Attributes
    ----------
    windows_
        `(n_channels, 2)`: each channel's first sample, and the one after its last. The output spans
        them all, and is zero outside a channel's own.
    """

    def __init__(self, rate_hz: float, tau: float, per_channel: bool, shortest_s: float) -> None:
        self.rate_hz = rate_hz
        self.tau = tau
        self.per_channel = per_channel
        self.shortest_s = shortest_s

    @property
    def window_ms(self) -> tuple[float, float]:
        start, end = self.windows_.min(), self.windows_.max()
        return float(1000 * start / self.rate_hz), float(1000 * end / self.rate_hz)

    def semblance(self, epochs: Array, target: Array) -> Array:
        """The dot product, `(n_frequencies, n_channels or 1, n_times)`."""
        if target.all() or not target.any():
            raise ProcessingError("choosing a window needs both targets and non-targets")
        averages = np.stack([epochs[target].mean(axis=0), epochs[~target].mean(axis=0)])
        if not self.per_channel:
            grand = averages.mean(axis=1, keepdims=True)
            # Under an average reference the channels cancel, so add them with their signs aligned.
            if np.std(grand[0]) < 0.25 * np.std(averages[0]):
                signs = np.sign(np.linalg.svd(averages[0] - averages[1])[0][:, :1])
                grand = (averages * signs).mean(axis=1, keepdims=True)
            averages = grand
        return semblance_map(averages[0], averages[1], self.rate_hz)

    def learn(self, epochs: Array, target: Array) -> None:
        products = self.semblance(epochs, target)
        times = epochs.shape[2]
        shortest = min(times, round(self.shortest_s * self.rate_hz))
        windows = []
        for channel in range(products.shape[1]):
            start, end = self._bounds(products[:, channel])
            if end - start < shortest:
                start = min(max(0, (start + end - shortest) // 2), times - shortest)
                end = start + shortest
            windows.append((start, end))
        self.windows_ = np.broadcast_to(windows, (epochs.shape[1], 2)).copy()

    def apply(self, epochs: Array) -> Array:
        start, end = self.windows_.min(), self.windows_.max()
        if not self.per_channel:
            return epochs[:, :, start:end]
        times = np.arange(start, end)
        inside = (times >= self.windows_[:, :1]) & (times < self.windows_[:, 1:])
        return np.asarray(epochs[:, :, start:end] * inside)

    def _bounds(self, products: Array) -> tuple[int, int]:
        raise NotImplementedError


class SEWS(SemblanceWindow):
    """The window from the first to the last moment at which semblance varies over the scales.

    SEWS1 is `per_channel=True`; SEWS2, the default, takes one window from the grand average.
    """

    def __init__(
        self,
        rate_hz: float = 256.0,
        tau: float = 0.1,
        per_channel: bool = False,
        shortest_s: float = 0.3,
    ) -> None:
        super().__init__(rate_hz, tau, per_channel, shortest_s)

    def _bounds(self, products: Array) -> tuple[int, int]:
        above = np.flatnonzero(_unit_range(products.std(axis=0)) > self.tau)
        return (int(above[0]), int(above[-1]) + 1) if len(above) else (0, products.shape[1])


class DWS(SemblanceWindow):
    """The window around the least mean semblance, out to where it first exceeds `tau`.

    DWS1, the default, takes one window from the grand average; DWS2 is `per_channel=True`.
    """

    def __init__(
        self,
        rate_hz: float = 256.0,
        tau: float = 0.9,
        per_channel: bool = False,
        shortest_s: float = 0.3,
    ) -> None:
        super().__init__(rate_hz, tau, per_channel, shortest_s)

    def _bounds(self, products: Array) -> tuple[int, int]:
        curve = _unit_range(products.mean(axis=0))
        above, least = np.flatnonzero(curve > self.tau), curve.argmin()
        start = above[above < least].max(initial=0)
        return int(start), int(above[above > least].min(initial=len(curve) - 1)) + 1


def _unit_range(curve: Array) -> Array:
    return np.asarray((curve - curve.min()) / (np.ptp(curve) or 1))

"""The first step of every method: dead channels, scale and artefacts."""

import numpy as np

from processing.base import Array, EpochTransformer, ProcessingError
from processing.spatial import channel_covariance, whitened_power, whitener

FLAT = 0.05  # a channel's RMS in an epoch, in its usual standard deviations
WILD = 8.0
MAD_TO_SD = 1.4826


class ArtefactGuard(EpochTransformer):
    """Scales each channel by its robust deviation, and keeps artefacts from outvoting the EEG.

    A channel that is NaN, flat or wild in an epoch is estimated from the others. A moment whose
    pattern over the scalp is over `limit` times the usual size is scaled down to that, and what is
    still beyond `clip` deviations is clipped.

    With `clip=None` it only scales, and fills in channels that are NaN.
    """

    def __init__(self, clip: float | None = 5.0, limit: float = 1.5) -> None:
        self.clip = clip
        self.limit = limit

    def learn(self, epochs: Array, target: Array) -> None:
        sparse = epochs[:, :, :: max(1, epochs.shape[2] // 12)]
        sizes = np.abs(sparse.transpose(1, 0, 2)).reshape(epochs.shape[1], -1)
        alive = [size[np.isfinite(size)] for size in sizes]
        most = max(map(len, alive))
        scales = np.array([np.median(size) if len(size) > most / 2 else 0 for size in alive])
        if not scales.any():
            raise ProcessingError("every channel is flat or missing")
        self.used_ = scales > 1e-3 * np.median(scales[scales > 0])
        self.gains_ = self.used_ / np.where(self.used_, MAD_TO_SD * scales, 1)

        typical = np.clip(np.nan_to_num(sparse * self.gains_[:, None]), -4, 4)
        typical = typical[typical.any(axis=(1, 2))]
        self.covariance_ = channel_covariance(typical)
        self.whitening_ = whitener(self.covariance_, 1e-3)
        self.power_ = float(np.median(whitened_power(self.whitening_, typical)))

    def rejects(self, epochs: Array) -> Array:
        """Which epochs hold no evidence: those in which most channels are bad."""
        _, bad = self._scale(self._checked(epochs))
        return np.asarray(bad.sum(axis=1) > self.used_.sum() / 2)

    def apply(self, epochs: Array) -> Array:
        scaled, bad = self._scale(epochs)
        for number in np.flatnonzero(bad.any(axis=1)):
            self._repair(scaled[number], bad[number])
        if self.clip is None:
            return scaled
        excess = np.sqrt(whitened_power(self.whitening_, scaled) / self.power_) / self.limit
        scaled /= np.maximum(excess, 1)[:, None, :]
        return np.asarray(np.clip(scaled, -self.clip, self.clip, out=scaled))

    def _scale(self, epochs: Array) -> tuple[Array, Array]:
        scaled = epochs * self.gains_.astype(epochs.dtype)[:, None]
        scaled[:, ~self.used_] = 0
        rms = np.sqrt(np.einsum("ect,ect->ec", scaled, scaled) / epochs.shape[2])
        good = np.isfinite(rms) if self.clip is None else (rms > FLAT) & (rms < WILD)
        return scaled, ~good & self.used_

    def _repair(self, epoch: Array, bad: Array) -> None:
        among_good = self.covariance_[np.ix_(~bad, ~bad)] + 0.01 * np.eye((~bad).sum())
        weights = np.linalg.solve(among_good, self.covariance_[np.ix_(~bad, bad)])
        epoch[bad] = weights.T @ epoch[~bad]

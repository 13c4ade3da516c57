"""From an amplifier's raw chunks to EEG: timed, unbroken, referenced and at a moderate rate."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from scipy import signal

from acquisition.stream import Array, Chunk, StreamInfo
from acquisition.timing.timeline import Timeline

LEAST_RATE_HZ = 240  # faster streams are decimated by a whole factor, to no less than this
STILL_S = 0.1  # a channel that keeps one value for this long is flat, railed or missing
LARGEST_UV = 1e12  # beyond this a value is garbage, and its square would overflow


class Eeg(NamedTuple):
    """Samples `(n_samples, n_channels)`, their true times, and where a channel was dead."""

    samples: Array
    times_s: Array
    dead: Array

    def pick(self, columns: Sequence[int]) -> "Eeg":
        return Eeg(self.samples[:, columns], self.times_s, self.dead[:, columns])


class Conditioner:
    """Turns raw chunks into `Eeg`. The result does not depend on the size of the chunks."""

    def __init__(self, info: StreamInfo) -> None:
        self.timeline = Timeline(info.rate_hz, info.counter)
        self._factor = max(1, int(info.rate_hz // LEAST_RATE_HZ))
        self.rate_hz = info.rate_hz / self._factor
        self._columns = list(dict.fromkeys(info.eeg + info.reference))
        self._eeg = len(info.eeg)
        self._reference = [self._columns.index(column) for column in info.reference]
        self._still = max(3, round(STILL_S * info.rate_hz))
        self._untimed = np.empty((0, len(info.channels)), np.float32)
        self._count = 0
        self._last_raw = self._previous = self._offsets = np.zeros(len(self._columns))
        self._changed_at = np.zeros(len(self._columns), int)
        self._delay_s = 0.0
        if self._factor > 1:
            self._sos = signal.butter(8, 0.3 * self.rate_hz, fs=info.rate_hz, output="sos")
            self._state = np.zeros((len(self._sos), 2, len(self._columns)))
            _, at_10_hz = signal.sosfreqz(self._sos, [10.0], fs=info.rate_hz)
            self._delay_s = float(-np.angle(at_10_hz[0]) / (2 * np.pi * 10))

    def process(self, chunk: Chunk, *, last: bool = False) -> Eeg:
        """Return the EEG whose timing is now certain; with `last`, all that is left."""
        times_s, arrived = self.timeline.push(chunk, last=last)
        raw = np.concatenate([self._untimed, chunk.samples])
        count = len(times_s)
        self._untimed = raw[arrived.sum() :]
        if not count:
            return Eeg(np.empty((0, self._eeg)), times_s, np.empty((0, self._eeg), bool))

        samples, dead = self._hold(self._fill(raw[: arrived.sum(), self._columns], arrived))
        if not self._count:
            self._offsets = samples[0].copy()
        samples -= self._offsets  # tens of millivolts, on an unreferenced amplifier
        if self._factor > 1:
            samples, self._state = signal.sosfilt(self._sos, samples, axis=0, zi=self._state)
            kept = slice(-self._count % self._factor, None, self._factor)
            samples, dead, times_s = samples[kept], dead[kept], times_s[kept] - self._delay_s
        self._count += count

        if self._reference:
            alive = ~dead[:, self._reference]
            total = (samples[:, self._reference] * alive).sum(axis=1, keepdims=True)
            samples = samples - total / np.maximum(alive.sum(axis=1, keepdims=True), 1)
        return Eeg(samples[:, : self._eeg], times_s, dead[:, : self._eeg])

    def _fill(self, raw: Array, arrived: Array) -> Array:
        """Draw a straight line through the places of lost samples."""
        rows = np.vstack([self._last_raw, raw])
        self._last_raw = rows[-1]
        if arrived.all():
            return rows[1:]
        places = np.flatnonzero([True, *arrived]) - 1
        before = np.cumsum(arrived)
        after = before + ~arrived
        shares = (np.arange(len(arrived)) - places[before]) / np.maximum(
            places[after] - places[before], 1
        )
        with np.errstate(invalid="ignore"):
            return np.asarray(rows[before] + shares[:, None] * (rows[after] - rows[before]))

    def _hold(self, samples: Array) -> tuple[Array, Array]:
        """Hold each channel's last value over NaN, and mark where it has stood still."""
        samples = np.vstack([self._previous, samples])
        rows = np.arange(len(samples))[:, None]
        if not (valid := np.abs(samples) < LARGEST_UV).all():
            samples = np.take_along_axis(samples, np.maximum.accumulate(rows * valid), axis=0)
        self._previous = samples[-1].copy()

        numbers = rows[1:] + self._count
        changes = np.where(samples[1:] != samples[:-1], numbers, self._changed_at)
        changed_at = np.maximum.accumulate(changes)
        self._changed_at = changed_at[-1]
        return samples[1:], numbers - changed_at >= self._still

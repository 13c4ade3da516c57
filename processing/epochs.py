"""Epochs cut by time from a stream, as their last samples arrive."""

import math
from collections import deque
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Generic, TypeVar

import numpy as np

from processing.base import Array, EpochTransformer, ProcessingError
from processing.filter import Band, CausalFilter

HISTORY_S = 10.0
LEAST_GAP_S = 0.02  # a shorter one is bridged by interpolation

Tag = TypeVar("Tag")


@dataclass(frozen=True)
class EpochSpec:
    """The filter, and the times after a flash at which to sample, whatever the amplifier's rate."""

    band: Band = field(default_factory=Band)
    rate_hz: float = 128.0
    length_s: float = 0.8

    def __post_init__(self) -> None:
        if not (10 <= self.rate_hz <= 1024 and 0.2 <= self.length_s <= 2):
            raise ProcessingError("an epoch lasts 0.2 to 2 s, at 10 to 1024 Hz")

    @property
    def times_s(self) -> Array:
        return np.arange(round(self.length_s * self.rate_hz)) / self.rate_hz


class EpochStream(Generic[Tag]):
    """Filters samples, and gives an epoch `(n_channels, n_times)` for each expected flash.

    A channel that was dead during the epoch is NaN. So is the whole of an epoch that spans a gap.
    """

    def __init__(self, spec: EpochSpec, channels: int, rate_hz: float) -> None:
        self.pending: deque[tuple[float, Tag]] = deque()
        self._offsets_s = spec.times_s
        self._filter = CausalFilter(spec.band, rate_hz)
        self._gap_s = max(LEAST_GAP_S, 1.5 / rate_hz)
        self._history = math.ceil(HISTORY_S * rate_hz)
        self._samples = np.empty((2 * self._history, channels))
        self._times_s = np.empty(2 * self._history)
        self._count = 0
        self._doubtful_until_s = -math.inf

    @property
    def next_end_s(self) -> float:
        return float(self.pending[0][0] + self._offsets_s[-1]) if self.pending else math.inf

    def expect(self, onset_s: float, tag: Tag) -> None:
        """Ask for the epoch that starts at `onset_s`. Flashes must come in their order."""
        self.pending.append((onset_s, tag))

    def push(self, samples: Array, times_s: Array, dead: Array) -> Iterator[tuple[Tag, Array]]:
        """Take `(n_samples, n_channels)`, and yield the epochs that they complete."""
        if not len(times_s):
            return
        previous_s = self._times_s[self._count - 1] if self._count else math.nan
        steps_s = np.diff(times_s, prepend=previous_s)
        breaks = set(np.flatnonzero((steps_s <= 0) | (steps_s > self._gap_s)).tolist())
        bounds = sorted({*breaks, *range(0, len(times_s), self._history // 4), len(times_s)})
        for start, end in pairwise(bounds):
            if start in breaks:
                # If time stepped back, its next moments are ambiguous: they have been seen before.
                self._doubtful_until_s = self._times_s[self._count - 1]
                self._count = 0
                self._filter.reset()
            filtered = self._filter.process(samples[start:end])
            self._append(np.where(dead[start:end], np.nan, filtered), times_s[start:end])
            while self.next_end_s <= times_s[end - 1]:
                onset_s, tag = self.pending.popleft()
                yield tag, self._cut(onset_s)

    def drain(self) -> Iterator[tuple[Tag, Array]]:
        """The stream has ended: give up on the epochs that are still expected."""
        while self.pending:
            yield self.pending.popleft()[1], self._missing()

    def _append(self, samples: Array, times_s: Array) -> None:
        if self._count + len(times_s) > len(self._times_s):
            kept = slice(self._count - self._history, self._count)
            self._samples[: self._history] = self._samples[kept]
            self._times_s[: self._history] = self._times_s[kept]
            self._count = self._history
        rows = slice(self._count, self._count + len(times_s))
        self._samples[rows], self._times_s[rows] = samples, times_s
        self._count = rows.stop

    def _cut(self, onset_s: float) -> Array:
        times_s, wanted_s = self._times_s[: self._count], onset_s + self._offsets_s
        if onset_s < max(times_s[0] - 1e-6, self._doubtful_until_s):
            return self._missing()
        after = np.maximum(np.searchsorted(times_s, wanted_s), 1)
        share = (wanted_s - times_s[after - 1]) / (times_s[after] - times_s[after - 1])
        before = self._samples[after - 1]
        epoch = (before + share[:, None] * (self._samples[after] - before)).T
        epoch[np.isnan(epoch).any(axis=1)] = np.nan
        return np.ascontiguousarray(epoch, np.float32)

    def _missing(self) -> Array:
        return np.full((self._samples.shape[1], len(self._offsets_s)), np.nan, np.float32)


class Decimate(EpochTransformer):
    """Replaces every `factor` samples by their mean."""

    def __init__(self, factor: int = 3) -> None:
        self.factor = factor

    def apply(self, epochs: Array) -> Array:
        end = epochs.shape[2] // self.factor * self.factor
        total = sum(epochs[:, :, start : end : self.factor] for start in range(self.factor))
        return np.asarray(total / self.factor)

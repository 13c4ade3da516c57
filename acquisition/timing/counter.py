"""Lost packets, from a board's own count of them.

Boards count in their own ways: some by twos, some once for several samples, and each wraps where it
likes. So the way is read from the count itself, and one that shows no clear way is not used.
"""

import math

import numpy as np

from acquisition.stream import Array

LEAST_CHANGES = 8
REGULAR = 0.7  # the share of its changes that must be alike


class PacketCounter:
    def __init__(self) -> None:
        self._step = self._samples_each = 0.0
        self._last = math.nan
        self._lowest, self._highest = math.inf, -math.inf

    def study(self, counts: Array) -> None:
        """Learn its step, and the samples in a packet, from a stretch of it."""
        changes = np.flatnonzero(steps := np.diff(counts))
        self._step = 0.0
        if len(changes) >= LEAST_CHANGES and (step := float(np.median(steps[changes]))) > 0:
            self._step = step if np.mean(steps[changes] == step) >= REGULAR else 0.0
            self._samples_each = float(np.median(np.diff(changes)))

    def missing(self, counts: Array) -> Array:
        """The number of samples that are missing before each of these, which come next."""
        steps = np.diff(counts, prepend=self._last)
        lowest = np.fmin(np.fmin.accumulate(counts), self._lowest)
        highest = np.fmax(np.fmax.accumulate(counts), self._highest)
        self._last, self._lowest, self._highest = counts[-1], lowest[-1], highest[-1]
        if not self._step:
            return np.zeros(len(counts), int)
        steps = np.where(steps < 0, steps + highest - lowest + self._step, steps)
        packets = np.nan_to_num(steps / self._step - 1).clip(0, 2**20).round()
        return np.asarray(packets * self._samples_each, int)

"""From raw stamps to an unbroken series of true times, with places for lost samples."""

from typing import NamedTuple

import numpy as np

from acquisition.stream import Array, Chunk, StreamInfo
from acquisition.timing.fit import TimeFit
from acquisition.timing.gaps import GapFinder

BLOCK = 2**16


class Timed(NamedTuple):
    """`arrived` is false at the place of a lost sample."""

    times_s: Array
    arrived: Array


class Timeline:
    """The result does not depend on the size of the chunks."""

    def __init__(self, rate_hz: float, counter: int | None = None) -> None:
        self._counter = counter
        self._gaps = GapFinder(rate_hz)
        self._fit = TimeFit(rate_hz)
        self._held_s, self._arrived = np.empty(0), np.empty(0, bool)
        self._bridged = 0

    @property
    def rate_hz(self) -> float:
        """The amplifier's true rate on our clock."""
        return self._fit.rate_hz

    @property
    def lost(self) -> int:
        return max(0, self._bridged - self._gaps.mistaken) + self._fit.lost

    @property
    def stalls(self) -> int:
        return self._gaps.stalls

    def push(self, chunk: Chunk, *, last: bool = False) -> Timed:
        """The oldest places whose times are now certain. With `last`, all that are left."""
        samples, stamps_s = chunk
        counts = np.full(len(stamps_s), np.nan)
        if self._counter is not None:
            counts = samples[:, self._counter].astype(float)
        times_s, waiting_s, arrived = [self._held_s], [np.empty(0)], [self._arrived]
        for stretch in self._gaps.push(stamps_s, counts, last=last):
            if stretch.guessed:
                times_s.append(self._fit.push(np.concatenate(waiting_s)))
                self._fit.loosen(stretch.period_s)
                waiting_s = []
            lost_s = stretch.stamps_s[0] - np.arange(stretch.missing, 0, -1) * stretch.period_s
            waiting_s += [lost_s, stretch.stamps_s]
            arrived += [np.zeros(stretch.missing, bool), np.ones(len(stretch.stamps_s), bool)]
            self._bridged += stretch.missing
        times_s.append(self._fit.push(np.concatenate(waiting_s), last=last))
        timed_s, places = np.concatenate(times_s), np.concatenate(arrived)
        count = int(np.flatnonzero(places[: len(timed_s)]).max(initial=-1)) + 1  # no half a gap
        self._held_s, self._arrived = timed_s[count:], places[count:]
        return Timed(timed_s[:count], places[:count])

    def time_all(self, whole: Chunk) -> Array:
        """The true time of each sample of a recording, in blocks so that it is not copied twice."""
        count = len(whole.stamps_s)
        times_s, done = np.empty(count), 0
        for start in range(0, count, BLOCK):
            block = Chunk(*(part[start : start + BLOCK] for part in whole))
            timed_s, arrived = self.push(block, last=start + BLOCK >= count)
            times_s[done : (done := done + int(arrived.sum()))] = timed_s[arrived]
        return times_s


def true_times(info: StreamInfo, samples: Array, stamps_s: Array) -> Array:
    return Timeline(info.rate_hz, info.counter).time_all(Chunk(samples, stamps_s))

"""Short gaps in a stream, found down to one packet.

Take from each stamp the time that its sample's number accounts for. What is left lies on or above a
floor, since a stamp is never early. A delay comes back to the floor; a loss raises it for good, by
whole packets. So late samples wait until that is clear. As with the fit, the result
depends on the stamps alone, and not on how they were chunked.
"""

import math
from collections import deque
from typing import NamedTuple

import numpy as np

from acquisition.stream import Array
from acquisition.timing.counter import PacketCounter
from acquisition.timing.fit import PATIENCE_S

LONGEST_S = 0.25  # of a gap that is bridged; a longer one is left to the fit, and breaks the stream
BLOCK_S = 0.25  # after which the floor is measured again
STUDY_BLOCKS = 8
LEAST_PACKETS = 8  # that tell where the floor is
HASTY_S = 0.3  # the patience on a link that has been losing packets
LOSSY_S = 60.0  # for which it counts as one
LEAST_RISE_S = 0.002
FORGETTING = 0.7  # for each block: a floor that sinks more slowly than this is drifting
STALL_S = 1.2  # later than any burst
LONGEST_WAIT_S = 30.0


class Stretch(NamedTuple):
    """Stamps with `missing` samples before them. `guessed` if only the stamps said so."""

    stamps_s: Array
    missing: int
    guessed: bool
    period_s: float


class GapFinder:
    """Finds the gaps in one stream.

    Attributes
    ----------
    period_s
        From one sample to the next, as the stamps have it where they are regular.
    mistaken
        Samples that were given as missing, before the floor came down again.
    stalls
        Times that samples were held up for long, and then all came.
    """

    def __init__(self, rate_hz: float) -> None:
        self.period_s = self._nominal_s = 1 / rate_hz
        self.stalls = self.mistaken = 0
        self._block = math.ceil(BLOCK_S * rate_hz)
        self._counter = PacketCounter()
        self._stamps_s, self._counts = np.empty(0), np.empty(0)  # waiting
        self._counted = np.empty(0, int)  # what the counter misses before each of the first
        self._past_s = np.empty(0)
        self._done = self._blocks = self._lossy_until = 0
        self._packet, self._unit, self._jitter_s = 1, 1, 0.0
        self._origin_s = math.nan  # the floor at the block's start, `_places` samples ago
        self._places = 0
        self._late_s: list[Array] = []  # in this block
        self._lowest_s: deque[float] = deque()  # of each recent block, from the floor
        self._fallen_s = 0.0
        self._stalled = self._exact = False

    def push(self, stamps_s: Array, counts: Array, *, last: bool = False) -> list[Stretch]:
        """As many of the oldest samples as are now certain. `counts` is NaN with no counter."""
        self._stamps_s = np.concatenate([self._stamps_s, stamps_s])
        self._counts = np.concatenate([self._counts, counts])
        if math.isnan(self._origin_s) and not self._begin(last):
            return []
        stretches = []
        while len(self._stamps_s) and (stretch := self._next(last)):
            stretches.append(stretch)
        return stretches

    def _begin(self, last: bool) -> bool:
        first = math.ceil(PATIENCE_S / self._nominal_s)
        if not len(self._stamps_s) or (len(self._stamps_s) < first and not last):
            return False
        self._counter.study(self._counts[:first])
        self._study(stamps_s := self._stamps_s[:first])
        self._origin_s = float((stamps_s - np.arange(len(stamps_s)) * self.period_s).min())
        return True

    def _line_s(self, places: Array | int) -> Array:
        return np.asarray(self._origin_s + (self._places + places) * self.period_s)

    def _next(self, last: bool) -> Stretch | None:
        lossy = self._blocks < self._lossy_until
        ahead = self._ahead(max(HASTY_S, LEAST_PACKETS * self._packet_s) if lossy else PATIENCE_S)
        room = self._block - self._done % self._block
        stamps_s = self._stamps_s[: ahead or None]
        if (new := self._counts[len(self._counted) : len(stamps_s)]).size:
            self._counted = np.concatenate([self._counted, self._counter.missing(new)])
        counted = self._counted[: len(stamps_s)]
        late_s = stamps_s - self._line_s(np.arange(len(stamps_s)))
        # No sample arrives before it was taken, so a count that says so has only jumped.
        believed = np.where(counted * self.period_s < late_s + LONGEST_S / 2, counted, 0)
        believed[believed * self.period_s > LONGEST_S] = 0
        late_s -= np.cumsum(believed) * self.period_s
        tolerance_s = self._tolerance_s(lossy)

        missing, guessed = int(believed[0]), False
        if not (late_s <= tolerance_s).any():
            if not (ahead or last):
                return None
            rise_s = float(late_s.min()) if ahead or self._exact else 0.0  # else it cannot be told
            if rise_s > LONGEST_S:
                self._origin_s += rise_s
                self._lowest_s.clear()
            elif rise_s:
                risen = max(self._unit, self._samples_in(rise_s))
                missing, guessed, rise_s = missing + risen, True, risen * self.period_s
                self._lossy_until = self._blocks + round(LOSSY_S / BLOCK_S)
            late_s -= rise_s

        # Up to the last that is prompt, the next gap by the counter, or the end of the block.
        prompt = np.flatnonzero(late_s <= tolerance_s)
        count = int(prompt[-1]) + 1 if len(prompt) else 1
        count = min(count, room, *(np.flatnonzero(believed[1:count]) + 1)[:1].tolist())
        period_s = self.period_s
        return Stretch(self._release(count, missing, late_s[:count]), missing, guessed, period_s)

    def _ahead(self, patience_s: float) -> int:
        """How many samples must be seen, or 0 if they are not there yet: a burst takes no time."""
        least, most = (math.ceil(s / self.period_s) for s in (patience_s, LONGEST_WAIT_S))
        for reach in (2 * least, most):
            later = self._stamps_s[least:reach] >= self._stamps_s[0] + patience_s
            if later.any():
                return least + int(later.argmax()) + 1
        return most if len(self._stamps_s) >= most else 0

    @property
    def _packet_s(self) -> float:
        return self._packet * self.period_s

    def _samples_in(self, seconds: float) -> int:
        return self._unit * round(seconds / self.period_s / self._unit)

    def _tolerance_s(self, lossy: bool) -> float:
        """It takes more to call a link lossy than to find its next loss."""
        doubt_s = LEAST_RISE_S * 0.75 if lossy else max(LEAST_RISE_S, 2 * self._jitter_s)
        return max(self._packet_s * (0.5 if lossy else 0.6), doubt_s)

    def _release(self, count: int, missing: int, late_s: Array) -> Array:
        stamps_s, stalled = self._stamps_s[:count], late_s > STALL_S
        self.stalls += int((np.diff(stalled, prepend=self._stalled) & stalled).sum())
        self._stalled = bool(stalled[-1])
        kept = -STUDY_BLOCKS * self._block
        self._past_s = np.concatenate([self._past_s[kept:], stamps_s])
        self._stamps_s, self._counts = self._stamps_s[count:], self._counts[count:]
        self._counted = self._counted[count:]
        self._places += missing + count
        self._done += count
        self._late_s.append(late_s)
        if self._done % self._block == 0:
            self._end_block()
        return np.where(stalled, stamps_s - late_s, stamps_s)  # or the fit would see a gap

    def _end_block(self) -> None:
        """Move the floor to the promptest of the last stamps, so that it follows any drift."""
        self._lowest_s.append(float(np.concatenate(self._late_s).min()))
        self._late_s.clear()
        while len(self._lowest_s) > math.ceil(LEAST_PACKETS * self._packet / self._block):
            self._lowest_s.popleft()
        shift_s = min(*self._lowest_s, self._tolerance_s(lossy=True) / 2)
        if self._blocks < self._lossy_until and shift_s > -LONGEST_S:
            self._fallen_s = FORGETTING * self._fallen_s - shift_s
            self.mistaken += (fallen := self._samples_in(max(0, self._fallen_s)))
            self._fallen_s -= fallen * self.period_s
        self._lowest_s = deque(lowest_s - shift_s for lowest_s in self._lowest_s)
        self._origin_s, self._places = float(self._line_s(0)) + shift_s, 0
        self._blocks += 1
        if self._blocks % STUDY_BLOCKS == 0:
            self._study(self._past_s[-STUDY_BLOCKS * self._block :])

    def _study(self, stamps_s: Array) -> None:
        """How the link stamps: the period, the size of its packets, and how late they come."""
        steps = np.diff(stamps_s) / self._nominal_s
        usual = steps[np.abs(steps - 1) < 0.3]
        regular = len(usual) > 0.85 * len(steps) > 0
        steps /= float(np.median(usual)) if regular else 1
        self.period_s = self._nominal_s * (float(usual.mean()) if regular else 1)
        bunched = np.abs(steps) < 0.25
        self._exact = not bunched.any() and bool(np.sum(np.abs(steps - steps.round()) > 0.001) <= 1)
        firsts = np.flatnonzero(~bunched & (np.abs(steps - 1) > 0.001)) + 1
        self._packet, self._unit, self._jitter_s = 1, 1, 0.0
        if len(firsts) >= 2 and not self._exact:
            sizes = np.diff(firsts)
            self._packet = int(np.median(sizes))
            self._unit = self._packet if np.mean(sizes == self._packet) >= 0.5 else 1
            ends_s = stamps_s[firsts - 1] - firsts * self.period_s
            self._jitter_s = float(np.median(np.abs(np.diff(ends_s))))

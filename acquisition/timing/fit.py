"""When each sample was taken, from stamps that only tell when it arrived.

A stamp is never early, and often late: by a chunk, a burst or a busy computer. So the true times
lie on a straight line *under* the stamps. We keep the promptest stamp of every half second and fit
the lower edge of the last minute's. Samples that are later than usual wait: either a prompt one
follows, and they were merely delayed, or none does, and samples were lost before them.

The result depends on the stamps alone, not on how they were chunked, so a replay is timed exactly
as the live run was.
"""

import math
from collections import deque
from collections.abc import Iterable
from itertools import pairwise

import numpy as np

from acquisition.stream import Array

REFIT_S = 0.5
PATIENCE_S = 1.5  # how long samples may all be late before that counts as a gap
MEMORY = 120  # prompt stamps in the fit
LOOSE_MEMORY = 2
SETTLED = 16  # prompt stamps needed to judge the jitter
FIRST_TOLERANCE_S = 0.1
LEAST_TOLERANCE_S = 0.004
MAX_RATE_ERROR = 0.05

Point = tuple[int, float]  # a sample's number and a time


class TimeFit:
    """A running fit of time to the sample count.

    Attributes
    ----------
    lost
        Samples missing in the gaps so far.
    jumps
        Times that the stamps stepped backwards.
    """

    def __init__(self, rate_hz: float) -> None:
        self.lost = 0
        self.jumps = 0
        self._nominal_s = self._period_s = self._step_s = 1 / rate_hz
        self._block = math.ceil(REFIT_S * rate_hz)
        self._patience = math.ceil(PATIENCE_S * rate_hz)
        self._tolerance_s = FIRST_TOLERANCE_S
        self._settled = self._loose = False
        self._waiting_s = np.empty(0)
        self._timed = 0
        self._anchor: Point | None = None  # times lie on the line through it, `_step_s` apart
        self._starting = True
        self._points: deque[Point] = deque(maxlen=MEMORY)
        self._promptest: tuple[float, Point] = (math.inf, (0, 0.0))

    @property
    def rate_hz(self) -> float:
        """The amplifier's true rate on our clock."""
        return 1 / self._period_s

    def push(self, stamps_s: Array, *, last: bool = False) -> Array:
        """Return the times of as many of the oldest untimed samples as are now certain.

        With `last`, no more stamps will come, and every sample is timed.
        """
        self._waiting_s = np.concatenate([self._waiting_s, stamps_s])
        pieces = [np.empty(0)]
        while len(self._waiting_s):
            if self._starting:
                if len(self._waiting_s) < self._patience and not last:
                    break
                self._start_segment()
            pieces.append(self._advance(last))
            if not len(pieces[-1]) and not self._starting:
                break
        return np.concatenate(pieces)

    def loosen(self, period_s: float) -> None:
        """From now on follow the last second's stamps, since the count of samples may be wrong."""
        self._loose = True
        self._period_s, self._tolerance_s = period_s, FIRST_TOLERANCE_S
        self._points = deque(self._points, LOOSE_MEMORY)

    def _line(self, first: int, count: int) -> Array:
        assert self._anchor is not None
        number, time_s = self._anchor
        return time_s + (np.arange(count) + (first - number)) * self._step_s

    def _start_segment(self) -> None:
        stamps_s = self._waiting_s[: self._patience]
        starts_s = stamps_s - np.arange(len(stamps_s)) * self._period_s
        # A step backwards within the stretch belongs to the next segment.
        steps = np.flatnonzero(np.diff(stamps_s) < -PATIENCE_S)
        start_s = float(starts_s[: steps[0] + 1 if len(steps) else None].min())
        if self._anchor is not None:
            step_s = start_s - self._line(self._timed, 1)[0]
            if step_s < 0:
                self.jumps += 1
            elif len(stamps_s) == self._patience:  # with fewer, they may only have been late
                self.lost += round(step_s / self._period_s)
        self._anchor = (self._timed, start_s)
        self._step_s = self._period_s
        self._points.clear()
        self._promptest = (math.inf, self._anchor)
        self._starting = False

    def _advance(self, last: bool) -> Array:
        """Time the waiting samples up to the next refit or break, or as far as is certain."""
        assert self._anchor is not None
        stamps_s = self._waiting_s[: self._block + self._patience]
        times_s = self._line(self._timed, len(stamps_s))
        late_s = stamps_s - times_s
        early = np.flatnonzero(late_s < -self._tolerance_s)
        end = int(early[0]) if len(early) else len(stamps_s)
        prompt = np.flatnonzero(late_s[:end] <= self._tolerance_s)
        late_runs = np.diff(prompt, prepend=-1, append=end) - 1
        gaps = np.flatnonzero(late_runs >= self._patience)
        if len(gaps):
            prompt = prompt[: gaps[0]]
        due = prompt[prompt >= self._anchor[0] + self._block - 1 - self._timed]

        count = int(prompt[-1]) + 1 if len(prompt) else 0
        if len(due):
            count = int(due[0]) + 1
        elif len(gaps) or len(early):
            count = count if len(gaps) else end
            self._starting = True
        elif last and not count:  # too few late samples are left to tell a gap from a delay
            self._starting = True

        if count:
            best = int(late_s[:count].argmin())
            point = (self._timed + best, float(stamps_s[best]))
            self._promptest = min(self._promptest, (float(late_s[best]), point))
        self._waiting_s = self._waiting_s[count:]
        self._timed += count
        if len(due):
            self._refit()
        return times_s[:count]

    def _refit(self) -> None:
        self._points.append(self._promptest[1])
        self._promptest = (math.inf, self._promptest[1])
        if not self._loose and len(self._points) >= (SETTLED if self._settled else 3):
            bound_s = MAX_RATE_ERROR * self._nominal_s
            error_s = _lower_edge_slope(self._points) - self._nominal_s
            self._period_s = self._nominal_s + max(-bound_s, min(error_s, bound_s))

        numbers, stamps_s = np.array(self._points).T
        nows_s = np.sort(stamps_s + (self._timed - numbers) * self._period_s)
        if len(nows_s) >= SETTLED:
            self._settled = True
            jitter_s = nows_s[len(nows_s) * 9 // 10] - nows_s[0]
            self._tolerance_s = max(4 * jitter_s, LEAST_TOLERANCE_S, 0.75 * self._period_s)

        # Steer towards the new line rather than jump to it, so that time never runs backwards.
        now_s = float(self._line(self._timed, 1)[0])
        self._anchor = (self._timed, now_s)
        correction_s = float(nows_s[0] - now_s) / self._block
        self._step_s = self._period_s + max(correction_s, -self._period_s / 2)


def _lower_edge_slope(points: Iterable[Point]) -> float:
    """The slope of the line that lies under all the points and nearest to them on average."""
    hull: list[Point] = []
    for point in points:
        while len(hull) > 1 and _slope(hull[-2], hull[-1]) >= _slope(hull[-1], point):
            hull.pop()
        hull.append(point)
    middle = (hull[0][0] + hull[-1][0]) / 2
    return next(_slope(a, b) for a, b in pairwise(hull) if b[0] >= middle)


def _slope(a: Point, b: Point) -> float:
    return (b[1] - a[1]) / (b[0] - a[0])

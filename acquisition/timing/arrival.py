"""A live source's stamps, held against the moment at which they arrive."""

import logging
import math
from collections import deque

import numpy as np

from acquisition.stream import Array

log = logging.getLogger(__name__)

WINDOW_S = 2.0  # in which some chunk is prompt
STEP_S = 0.1  # the least that counts as a step
ASTRAY_S = 0.03
OTHER_CLOCK_S = 10.0
USUAL_LAG_S = (-0.1, 1.0)


class ArrivalCheck:
    """The least lag from a stamp to its arrival belongs to the link, and does not change.

    Where the stamps jump and the lag jumps against them, their clock has stepped, and the step is
    taken out. Where the lag wanders off, they count what was sent or run on another clock, and the
    samples are stamped by their arrival instead.

    Attributes
    ----------
    steps_s
        The steps that were taken out.
    astray
        Why the stamps are not used now, or "".
    """

    def __init__(self, name: str, rate_hz: float) -> None:
        self.steps_s: list[float] = []
        self._name = name
        self._period_s = 1 / rate_hz
        self._said: set[str] = set()
        self.restart()

    def restart(self) -> None:
        """The source has been connected anew."""
        self.astray = ""
        self._offset_s, self._stepped_s = 0.0, -math.inf
        self._last_s = self._usual_s = self._began_s = math.nan
        self._lags_s: deque[tuple[float, float]] = deque()  # when, and how much

    def correct(self, stamps_s: Array, now_s: float, speed: float = 1.0) -> Array:
        """`speed` is the clock's, which stretches every delay of the computer's."""
        if finite := bool(np.isfinite(stamps_s).all()):
            stamps_s = self._without_step(stamps_s + self._offset_s, now_s, speed)
            self._last_s = float(stamps_s[-1])
            self._judge(now_s, now_s - self._last_s, speed)
        if finite and not self.astray:
            return stamps_s
        usual_s = 0.0 if math.isnan(self._usual_s) else self._usual_s
        return now_s - usual_s - np.arange(len(stamps_s))[::-1] * self._period_s

    def _without_step(self, stamps_s: Array, now_s: float, speed: float) -> Array:
        if not self._lags_s:
            return stamps_s
        jump_s = float(stamps_s[-1]) - self._last_s - len(stamps_s) * self._period_s
        lag_s, least_s = now_s - float(stamps_s[-1]), min(lag for _, lag in self._lags_s)
        if jump_s > 0:  # after a loss or a stall they jump too, but never past their arrival
            stepped = min(jump_s, least_s - lag_s) > STEP_S * speed
            step_s = jump_s if jump_s + lag_s - least_s < STEP_S * speed else least_s - lag_s
        else:  # a burst's stamps overlap too, but are prompt
            stepped, step_s = min(-jump_s, lag_s - least_s) > STEP_S * speed, jump_s
        if not stepped:
            return stamps_s
        first = int(np.argmax(np.diff(stamps_s, prepend=self._last_s) * np.sign(step_s)))
        self._offset_s -= step_s
        self._stepped_s = -math.inf if self.astray else now_s
        self.steps_s.append(step_s)
        corrected = "The clock of %s stepped by %+.2f s. That is corrected."
        log.warning(corrected, self._name, step_s, extra={"news": True})
        return np.concatenate([stamps_s[:first], stamps_s[first:] - step_s])

    def _judge(self, now_s: float, lag_s: float, speed: float) -> None:
        self._began_s = now_s if math.isnan(self._began_s) else self._began_s
        self._lags_s.append((now_s, lag_s))
        while self._lags_s[0][0] < now_s - WINDOW_S * speed:
            self._lags_s.popleft()
        least_s = min(lag for _, lag in self._lags_s)
        whole = now_s - self._lags_s[0][0] > WINDOW_S * speed / 2  # not just a backlog
        if math.isnan(self._usual_s):
            settled = whole and now_s - self._began_s >= WINDOW_S * speed
            plausible = USUAL_LAG_S[0] < least_s / speed < USUAL_LAG_S[1]
            if abs(least_s) > OTHER_CLOCK_S * speed or (settled and not plausible):
                self._usual_s = 0.0
                self._go_astray("stamps its samples on another clock than the flashes'")
            elif settled:
                self._usual_s = least_s
        elif abs(off_s := (least_s - self._usual_s) / speed) < ASTRAY_S / 3:
            self.astray = ""
        elif whole and abs(off_s) > ASTRAY_S and now_s < self._stepped_s + 2 * WINDOW_S * speed:
            self._offset_s += off_s * speed  # a loss fell on the step, and hid part of its size
            self._last_s += off_s * speed
            self._lags_s, self._stepped_s = deque([(now_s, self._usual_s)]), -math.inf
        elif whole and abs(off_s) > ASTRAY_S and not self.astray:
            self._go_astray("has stamps that drift from their arrival, as when packets are lost")

    def _go_astray(self, how: str) -> None:
        self.astray = f"{self._name} {how}, so its samples are timed by their arrival."
        if how not in self._said:
            self._said.add(how)
            log.warning("%s", self.astray)

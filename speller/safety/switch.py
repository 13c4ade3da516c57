"""Tells a press of the person's switch from a long one, and both from a fault. It has no clock."""

import math
from collections.abc import Callable
from enum import Enum, auto

BOUNCE_S = 0.15  # a shorter break belongs to the same press
QUIET_S = 0.8  # before a short press that counts, so that a tremor gives only one
LONG_S = 2.0
LEAST_CONTACT = 0.75  # of a long press; a loose wire has less
STUCK_S = 10.0  # so that whoever answers its call is told


class Press(Enum):
    SHORT = auto()
    LONG = auto()


class Switch:
    """Tells `heard` of each press, with the time at which it began.

    A long one is told while it is held, and once only. So a switch that sticks calls once.
    """

    def __init__(self, heard: Callable[[Press, float], object]) -> None:
        self._heard = heard
        self._is_down = self._counts = self._was_long = False
        self._began_s: float | None = None
        self._changed_s, self._contact_s = -math.inf, 0.0

    def is_stuck(self, now_s: float) -> bool:
        return self._began_s is not None and now_s - self._began_s > STUCK_S

    def set(self, is_down: bool, now_s: float) -> None:
        """Take a contact or a break. One that is told twice counts once."""
        self.follow(now_s)
        if is_down == self._is_down:
            return
        if self._began_s is None:
            self._began_s, self._contact_s, self._was_long = now_s, 0.0, False
            self._counts = now_s - self._changed_s >= QUIET_S
        elif not is_down:
            self._contact_s += now_s - self._changed_s
        self._is_down, self._changed_s = is_down, now_s

    def follow(self, now_s: float) -> None:
        """To be called many times a second."""
        if (began_s := self._began_s) is None:
            return
        if self._is_down:
            contact_s = self._contact_s + now_s - self._changed_s
            is_held = contact_s >= max(LONG_S, LEAST_CONTACT * (now_s - began_s))
            if is_held and not self._was_long:
                self._was_long = True
                self._heard(Press.LONG, began_s)
        elif now_s - self._changed_s >= BOUNCE_S:
            self._began_s = None
            if self._counts and self._changed_s - began_s < LONG_S:
                self._heard(Press.SHORT, began_s)

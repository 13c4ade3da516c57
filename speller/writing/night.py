"""When rest is dark. The night's hours are written as "22:00-07:00"."""

import re
from contextlib import suppress
from datetime import time

from speller.errors import SpellerError

BRIGHTNESS, DIMMEST, BRIGHTEST = 0.25, 0.05, 0.8  # as shares of the day's

_HOURS = re.compile(r"(\d\d?):(\d\d) *[-–] *(\d\d?):(\d\d)")


class Night:
    """It is on in its hours, and from when the person has `chosen` it.

    Attributes
    ----------
    is_due
        True from the start of the hours until the person has been put to rest, or has woken.
    """

    def __init__(self) -> None:
        self.chosen = self.is_due = self._in_hours = False

    @property
    def is_on(self) -> bool:
        return self.chosen or self._in_hours

    def follow(self, hours: str, now: time) -> None:
        if is_night(hours, now) != self._in_hours:
            self._in_hours = self.is_due = not self._in_hours
            self.chosen = False


def span(hours: str) -> tuple[time, time]:
    """When the night begins, and when it ends."""
    if found := _HOURS.fullmatch(hours.strip()):
        numbers = list(map(int, found.groups()))
        with suppress(ValueError):
            if numbers[:2] != numbers[2:]:
                return time(numbers[0], numbers[1]), time(numbers[2], numbers[3])
    raise SpellerError(f"the night needs two different times, such as 22:00-07:00, not {hours!r}")


def is_night(hours: str, now: time) -> bool:
    """Never, if there are no hours."""
    if not hours:
        return False
    start, end = span(hours)
    return start <= now < end if start < end else not end <= now < start

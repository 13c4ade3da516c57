"""A table's rate and the time of each row, from what it states and from its column of times."""

import logging
import re
from collections.abc import Sequence

import numpy as np

from acquisition.errors import RecordingError
from acquisition.stream import Array
from acquisition.timing.fit import MAX_RATE_ERROR

log = logging.getLogger(__name__)

USUAL_RATES_HZ = np.array([100, 125, 128, 200, 220, 240, 250, 256, 300, 500, 512, 1000, 1024, 2048])
UNIX_S = (1e9, 1e10)
SECONDS = {"s": 1.0, "sec": 1.0, "seconds": 1.0, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "ns": 1e-9}

_RATE = r"(?:sampl\w*?[ _]?(?:rate|freq\w*)|\bs?rate|\bfs\b|\btime:)[\W_]*(?:k?hz\W+|eeg_)?"
_STATED = re.compile(rf"{_RATE}(\d+(?:[.,]\d+)?) *(k?)", re.IGNORECASE)


def stated_rate(text: str) -> float | None:
    """As in "Sample Rate = 250 Hz", "Sample_Frequency_(Hz) =,300" or "Time:256Hz"."""
    if not (rate := _STATED.search(text.replace("\n", " line "))):
        return None
    number = re.sub(r"^(\d)[.,](\d{3})$", r"\1\2", rate[1]) if not rate[2] else rate[1]
    return float(number.replace(",", ".")) * (1000 if rate[2] else 1)


def dated(cells: Sequence[str]) -> Array:
    """The seconds in times such as "2020-01-01 12:00:00.003", however the date is written."""
    clocks = (re.search(r"(\d\d?):(\d\d):(\d\d(?:[.,]\d+)?)", cell) for cell in cells)
    parts = [
        [float(p.replace(",", ".")) for p in c.groups()] if c else [np.nan] * 3 for c in clocks
    ]
    seconds = np.array(parts) @ [3600, 60, 1]
    known = np.isfinite(seconds)
    seconds[known] = np.unwrap(seconds[known], period=12 * 3600)  # midnight, and one o'clock
    return np.asarray(seconds)


def bridged(times: Array, is_sample: Array) -> Array:
    """A few samples with no time get one from their neighbours."""
    own = times[is_sample]
    known = np.isfinite(own)
    if known.all() or known.mean() < 0.9:
        return times
    log.warning("%d rows have no time, and get one from their neighbours.", (~known).sum())
    rows, times = np.arange(len(own)), times.copy()
    times[is_sample] = np.interp(rows, rows[known], own[known])
    return times


def usual_step(times: Array) -> float:
    """The usual time from one row to the next, whatever the bursts and gaps."""
    span = max(1, min(len(times) // 4, 1000))
    return float(np.median(times[span:] - times[:-span])) / span


def seconds_per(times: Array, unit: str, rate_hz: float | None) -> float | None:
    """The seconds in one unit of a column of times; None if it is too coarse or broken to use."""
    if not np.isfinite(times).all() or (step := usual_step(times)) <= 0:
        return None
    if unit:
        return SECONDS.get(unit.lower(), 1.0)
    for size_s in (1.0, 1e-3, 1e-6, 1e-9):
        is_unix = UNIX_S[0] < times[0] * size_s < UNIX_S[1]
        if is_unix or (rate_hz and abs(step * size_s * rate_hz - 1) < MAX_RATE_ERROR):
            return size_s
    if step < 0.05:
        return 1.0
    if step == 1 or step > 50 or rate_hz:  # sample numbers, or milliseconds at 1000 Hz?
        return None
    log.warning("Its times rise by %.3g a row, and are taken as milliseconds.", step)
    return 1e-3


def reconcile(stamps_s: Array | None, rate_hz: float | None, count: int) -> tuple[Array, float]:
    """Stamps and a nominal rate, from either or both."""
    if stamps_s is not None:
        measured_hz = 1 / usual_step(stamps_s)
        usual_hz = float(USUAL_RATES_HZ[np.abs(USUAL_RATES_HZ - measured_hz).argmin()])
        if not rate_hz:
            near = abs(measured_hz / usual_hz - 1) < 0.01
            return stamps_s, usual_hz if near else round(measured_hz, 2)
        if abs(measured_hz / rate_hz - 1) < MAX_RATE_ERROR:
            return stamps_s, rate_hz
        log.warning("Its times give %.1f Hz, not %g Hz, and are not used.", measured_hz, rate_hz)
    if not rate_hz:
        raise RecordingError(
            "it has no clear column of times to give its rate: set --rate, or --time-column"
        )
    return np.arange(count) / rate_hz, rate_hz

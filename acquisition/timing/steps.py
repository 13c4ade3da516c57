"""Lasting steps in a file's stamps: mended where the markers settle it, and else named."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from acquisition.recording import Marker, Recording
from acquisition.stream import Array

log = logging.getLogger(__name__)

BACK_S, FORWARD_S = 0.1, 1.0  # the least that count; a shorter way forward is a loss
LASTING_S = 10.0
NEAR_S = 0.6
MOST_CANDIDATES = 10_000


class Step(NamedTuple):
    """`row` is the first sample after it."""

    row: int
    size_s: float


def find_steps(stamps_s: Array, rate_hz: float) -> list[Step]:
    """Those forward may just as well be gaps."""

    def rise_s(row: int, before_s: float, after_s: float) -> float:
        start, end = max(0, row - round(before_s * rate_hz) - 1), row + round(after_s * rate_hz) + 1
        part_s = stamps_s[start:end] - np.arange(len(stamps_s[start:end])) / rate_hz
        return float(part_s[row - start :].min() - part_s[: row - start].min())

    jumps_s = np.diff(stamps_s)
    rows = np.flatnonzero((jumps_s < -BACK_S) | (jumps_s > FORWARD_S))[:MOST_CANDIDATES] + 1
    steps = []
    for row in rows.tolist():
        size_s, jump_s = rise_s(row, NEAR_S, NEAR_S), jumps_s[row - 1]
        # A stall jumps forward and then comes back, and the samples that catch up jump back.
        after_stall = jump_s < 0 and rise_s(row, LASTING_S, NEAR_S) > -BACK_S / 2
        stall = jump_s > 0 and rise_s(row, NEAR_S, LASTING_S) < FORWARD_S / 2
        if not (after_stall or stall) and not -BACK_S <= size_s <= FORWARD_S:
            steps.append(Step(row, size_s))
    return steps


def without_steps_back(stamps_s: Array, rate_hz: float) -> tuple[Array, tuple[float, ...]]:
    """For a file whose markers stand in the samples' own rows, and so go with them."""
    steps = [step for step in find_steps(stamps_s, rate_hz) if step.size_s < 0]
    for step in steps:
        stamps_s = _mended(stamps_s, step)
        _say_mended("The file", step, rate_hz)
    return stamps_s, tuple(step.size_s for step in steps)


def settle_steps(recording: Recording, streams: Sequence[list[Marker]], name: str) -> Recording:
    """Mend the stamps, and in place any of the marker `streams` that stepped with them."""
    rate_hz, stamps_s = recording.info.rate_hz, recording.stamps_s
    mended, unsettled = [], []
    for step in find_steps(stamps_s, rate_hz):
        shared = step.size_s < 0 and sum(_mend_markers(stream, step) for stream in streams)
        times_s = np.sort(
            [m.time_s for s in streams for m in s] + [f.onset_s for f in recording.flashes]
        )
        if step.size_s < 0:
            ours = bool(recording.run)  # our own markers are on a clock that cannot step
            settled = shared or ours or not len(times_s) or _went_on(times_s, stamps_s, step)
        elif not (settled := _is_no_gap(recording, times_s, stamps_s, step)):
            continue
        if settled:
            stamps_s = _mended(stamps_s, step)
            mended.append(step.size_s)
            _say_mended(name, step, rate_hz)
        else:
            unsettled.append(step.size_s)
            log.warning(
                "%s: the stamps step by %+.2f s at %.1f s, and nothing tells whether the markers "
                "did too. The flashes after that may be mistimed.",
                *(name, step.size_s, step.row / rate_hz),
            )
    return replace(
        recording, stamps_s=stamps_s, mended_steps_s=tuple(mended), open_steps_s=tuple(unsettled)
    )


def _mended(stamps_s: Array, step: Step) -> Array:
    return np.concatenate([stamps_s[: step.row], stamps_s[step.row :] - step.size_s])


def _say_mended(name: str, step: Step, rate_hz: float) -> None:
    at_s = step.row / rate_hz
    log.warning(
        "%s: the stamps step by %+.2f s at %.1f s. That is mended.", name, step.size_s, at_s
    )


def _mend_markers(stream: list[Marker], step: Step) -> bool:
    """Markers that are not in the order of their times have stepped too."""
    jumps_s = np.diff([marker.time_s for marker in stream])
    back = np.flatnonzero((jumps_s < -0.01) & (jumps_s > step.size_s - BACK_S))
    if len(back):
        first = back[0] + 1
        stream[first:] = [Marker(m.time_s - step.size_s, m.text) for m in stream[first:]]
    return bool(len(back))


def _went_on(times_s: Array, stamps_s: Array, step: Step) -> bool:
    """Whether the markers kept their pace through a step back, or outlast the stamps by it."""
    at_s, end_s = stamps_s[step.row - 1], stamps_s[-1]
    around_s = times_s[(times_s > at_s + step.size_s - 1) & (times_s < at_s + 1)]
    pauses_s = np.diff([at_s + step.size_s - 1, *around_s, at_s + 1])
    return bool(pauses_s.max() < min(-step.size_s, 1) or end_s < times_s[-1] <= end_s - step.size_s)


def _is_no_gap(recording: Recording, times_s: Array, stamps_s: Array, step: Step) -> bool:
    """Whether the markers fill a step forward, and end with the samples only if it is taken out."""
    before_s, after_s = stamps_s[step.row - 1 : step.row + 1]
    if not len(times_s) or not ((times_s > before_s) & (times_s < after_s)).any():
        return False
    spare_s = stamps_s[-1] - step.size_s - times_s[-1]
    return bool(0 <= spare_s < step.size_s / 3 or (spare_s >= 0 and _is_seamless(recording, step)))


def _is_seamless(recording: Recording, step: Step) -> bool:
    """Whether the signal changes there as from one sample to the next, and not as over seconds."""
    reach = round(5 * recording.info.rate_hz)
    rows = slice(max(0, step.row - reach), step.row + reach)
    samples = recording.samples[rows][:, recording.info.eeg].astype(float)
    steps = np.diff(samples, axis=0)
    scale = np.maximum(np.median(np.abs(steps), axis=0), 1e-9)
    apart = samples - np.roll(samples, len(samples) // 3, axis=0)
    near, far = (np.linalg.norm(changes / scale, axis=1) for changes in (steps, apart))
    seam = near[step.row - rows.start - 1]
    return bool(seam < min(np.percentile(near, 99), np.percentile(far, 1)))

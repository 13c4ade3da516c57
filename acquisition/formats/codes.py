"""From a speller's stimulus codes to flashes, and from flashes to trials."""

from collections.abc import Mapping, Sequence
from itertools import pairwise

import numpy as np

from acquisition.errors import RecordingError
from acquisition.recording import Flash, Matrix, Trial
from acquisition.stream import Array

LEAST_PAUSE_S = 0.9  # between the flashes of one trial and the next
MAX_CELLS = 1024


def row_column_codes(matrix: Matrix, *, rows_first: bool) -> dict[int, tuple[int, ...]]:
    """The cells that each code lights, where codes count the rows and columns from 1."""
    grid = np.arange(len(matrix.labels)).reshape(matrix.rows, matrix.columns)
    groups = [*grid, *grid.T] if rows_first else [*grid.T, *grid]
    return {code: tuple(cells.tolist()) for code, cells in enumerate(groups, start=1)}


def flashes_from_states(
    stamps_s: Array, codes: Array, targets: Array | None, cells: Mapping[int, tuple[int, ...]]
) -> list[Flash]:
    """Read BCI2000's states: `codes` is non-zero during a flash, `targets` if it is attended."""
    edges = np.flatnonzero(np.diff(codes, prepend=0, append=0)).tolist()
    spans = [(start, end) for start, end in pairwise(edges) if codes[start]]
    if cells and (unknown := {int(codes[start]) for start, _ in spans} - set(cells)):
        raise RecordingError(f"its stimulus code {min(unknown)} is not in its matrix")
    labels = targets if targets is not None and targets.any() else None  # free spelling has none
    return [
        Flash(
            float(stamps_s[start]),
            float(stamps_s[min(end, len(stamps_s) - 1)] - stamps_s[start]),
            cells.get(int(codes[start]), ()),
            None if labels is None else bool(labels[start]),
        )
        for start, end in spans
    ]


def trial_ends(phases: Array) -> Array:
    """The rows at which BCI2000's state PhaseInSequence leaves the flashes."""
    return np.flatnonzero((phases[:-1] == 2) & (phases[1:] != 2)) + 1


def group_into_trials(
    flashes: Sequence[Flash], matrix: Matrix | None, starts_s: Sequence[float] = ()
) -> tuple[Trial, ...]:
    """Split flashes at `starts_s`, or where they pause if the file marks no starts."""
    if not flashes:
        return ()
    onsets_s = np.array([flash.onset_s for flash in flashes])
    if len(starts_s):
        cuts = np.searchsorted(onsets_s, starts_s)
    else:
        intervals_s = np.diff(onsets_s)
        usual_s = np.median(intervals_s) if len(intervals_s) else 0
        cuts = np.flatnonzero(intervals_s > max(LEAST_PAUSE_S, 3 * usual_s)) + 1
    bounds = sorted({0, *cuts.tolist(), len(flashes)})
    return tuple(Trial(tuple(flashes[a:b]), matrix) for a, b in pairwise(bounds))


def nearest(times_s: Array, wanted_s: Array, within_s: float) -> list[int]:
    """For each wanted time, the index of the nearest of the sorted times, if one is near enough."""
    indices = np.searchsorted((times_s[1:] + times_s[:-1]) / 2, wanted_s)
    return list(indices[np.abs(times_s[indices] - wanted_s) <= within_s].tolist())

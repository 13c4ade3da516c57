"""Markers that list a flash's cells: BCI Essentials' for Unity, and our own export's."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from acquisition.errors import RecordingError
from acquisition.formats.codes import MAX_CELLS, group_into_trials
from acquisition.recording import Flash, Marker, Matrix

# The paradigm, single or multiple flashes, the number of objects, the cued one, and those lit.
_ESSENTIALS = re.compile(r"p300,[sm],(\d{1,9}),(-?\d{1,9})((?:,\d{1,9})+)$", re.IGNORECASE)
_EXPORTED = re.compile(r"(?:^|/)(target|nontarget|flash)/(?:cells((?: \d{1,9})+)|row|column)")


class Listed(NamedTuple):
    flashes: list[Flash]
    matrix: Matrix
    starts_s: list[float]


def read_flashes(markers: Sequence[Marker]) -> Listed | None:
    return _essentials(markers) or _exported(markers)


def _essentials(markers: Sequence[Marker]) -> Listed | None:
    found = [(t, f) for t, text in markers if (f := _ESSENTIALS.search(text.replace(" ", "")))]
    if not found:
        return None
    count = max(int(fields[1]) for _, fields in found)
    lit = [list(map(int, fields[3].split(",")[1:])) for _, fields in found]
    first = int(max(map(max, lit)) == count)  # some versions count from 0, and some from 1
    if not all(first <= cell < first + count for cells in lit for cell in cells):
        raise RecordingError(f"its markers flash objects that are not among its {count}")
    flashes, cues = [], [int(fields[2]) for _, fields in found]
    for (time_s, _), cells, cue in zip(found, lit, cues, strict=True):
        target = cue in cells if first <= cue < first + count else None
        flashes.append(Flash(time_s, 0.0, tuple(sorted(cell - first for cell in cells)), target))
    starts_s = [trial.flashes[0].onset_s for trial in group_into_trials(flashes, None)]
    starts_s += [flashes[n].onset_s for n in range(1, len(cues)) if cues[n] != cues[n - 1]]
    return Listed(flashes, _in_a_row(count), starts_s)


def _exported(markers: Sequence[Marker]) -> Listed | None:
    """Rows and columns explain themselves. A mixture of both comes from several pages."""
    found = {round(t, 3): f for t, text in markers if (f := _EXPORTED.search(text))}
    if not found or not all(fields[2] for fields in found.values()):
        return None
    labels = {"target": True, "nontarget": False, "flash": None}
    flashes = [
        Flash(time_s, 0.0, tuple(map(int, fields[2].split())), labels[fields[1]])
        for time_s, fields in found.items()
    ]
    count = 1 + max(max(flash.cells) for flash in flashes)
    return Listed(flashes, Matrix.of_size(6, 6) if count == 36 else _in_a_row(count), [])


def _in_a_row(count: int) -> Matrix:
    if not 2 <= count <= MAX_CELLS:
        raise RecordingError(f"its markers speak of {count} cells; 2 to {MAX_CELLS} are supported")
    return Matrix.of_size(1, count)

"""The events of OpenViBE's P300 speller, in whatever format they were saved."""

import logging
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from acquisition.errors import RecordingError
from acquisition.formats.codes import group_into_trials, nearest, row_column_codes
from acquisition.recording import Flash, Marker, Matrix
from acquisition.stream import Array

log = logging.getLogger(__name__)

LABELS = range(33025, 33056)  # rows, then columns
TARGET, NONTARGET, FLASH_ON, FLASH_OFF = 33285, 33286, 32779, 32780
LEAD_S = 0.25  # the most that a label comes before its flash
SAME_MOMENT_S = 0.01
_NAMED = {
    "ovtk_stimulationid_target": TARGET,
    "ovtk_stimulationid_nontarget": NONTARGET,
    "ovtk_stimulationid_visualstimulationstart": FLASH_ON,
    "ovtk_stimulationid_visualstimulationstop": FLASH_OFF,
}


def is_speller_run(markers: Sequence[Marker]) -> bool:
    codes = set(_codes(markers).tolist())
    return FLASH_ON in codes and len(codes.intersection(LABELS)) >= 3


def read_flashes(markers: Sequence[Marker], rows: int, columns: int) -> tuple[list[Flash], Matrix]:
    """The file does not give the matrix's size: pass 0 for `rows` and `columns` to infer it."""
    times_s, codes = np.array([marker.time_s for marker in markers]), _codes(markers)
    labels_s, lines = times_s[np.isin(codes, LABELS)], codes[np.isin(codes, LABELS)] - LABELS[0] + 1
    ends_s = np.append(times_s[codes == FLASH_OFF], np.inf)

    shown: dict[int, float] = {}  # by the number of the label; some labels have no flash
    for onset_s in times_s[codes == FLASH_ON].tolist():
        label = int(np.searchsorted(labels_s, onset_s + SAME_MOMENT_S)) - 1
        if label >= 0 and onset_s - labels_s[label] <= LEAD_S:
            shown.setdefault(label, onset_s)
    if not shown:
        raise RecordingError("none of its OpenViBE flashes follows a row or column label")
    # The mark of a target stands beside the label, or else beside the flash.
    moments = sorted(
        [*zip(labels_s, range(len(lines)), strict=True), *((t, n) for n, t in shown.items())]
    )
    marked = nearest(np.array(moments)[:, 0], times_s[codes == TARGET], LEAD_S)
    targets = {moments[moment][1] for moment in marked}

    flashes = []  # for now with the number of their line in place of their cells
    for label, onset_s in shown.items():
        duration_s = float(ends_s[np.searchsorted(ends_s, onset_s, "right")] - onset_s)
        target = label in targets if targets else None
        flashes.append(Flash(onset_s, duration_s if duration_s < 2 else 0, (lines[label],), target))
    count = int(lines[list(shown)].max())
    rows = rows or (count - columns if columns else _infer_rows(flashes, count))
    if not 0 < rows < count:
        raise RecordingError(f"it flashes {count} rows and columns in all, not {rows} rows")
    matrix = Matrix.of_size(rows, count - rows)
    cells = row_column_codes(matrix, rows_first=True)
    return [replace(flash, cells=cells[flash.cells[0]]) for flash in flashes], matrix


def _infer_rows(flashes: Sequence[Flash], count: int) -> int:
    """Each trial's two targets are a row and a column, so the last row lies between them."""
    possible = set(range(1, count))
    for trial in group_into_trials(flashes, None):
        pair = sorted({flash.cells[0] for flash in trial.flashes if flash.target})
        if len(pair) == 2:
            possible &= set(range(*pair))
    if len(possible) == 1:
        return possible.pop()
    if count % 2 or count // 2 not in possible:
        raise RecordingError(
            f"it does not say how many of its {count} labels are rows: list them with --rows"
        )
    if count != 12:
        log.warning("The matrix is taken to be square. If it is not, list its rows with --rows.")
    return count // 2


def code_of(text: str) -> int:
    """The number of an event that is saved by its number or its name; 0 for any other marker."""
    text = text.rpartition("/")[2].lower()
    if label := re.fullmatch(r"ovtk_stimulationid_label_([01][\da-f])", text):
        return LABELS[0] - 1 + int(label[1], 16)
    digits = text.lstrip("s ")
    return int(digits) if digits.isdecimal() and len(digits) < 9 else _NAMED.get(text, 0)


def _codes(markers: Sequence[Marker]) -> Array:
    return np.array([code_of(marker.text) for marker in markers], int)

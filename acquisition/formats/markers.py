"""From the markers of a general-purpose format to flashes."""

import logging
import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from acquisition.errors import RecordingError
from acquisition.formats import listed_cells, openvibe
from acquisition.formats.codes import (
    MAX_CELLS,
    group_into_trials,
    nearest,
    row_column_codes,
)
from acquisition.formats.marker_names import markers_for, spellings, times_of
from acquisition.formats.marker_sources import merged, with_triggers
from acquisition.formats.options import ReadOptions, warn_of_idle
from acquisition.recording import Flash, Marker, Matrix, Recording, Trial

log = logging.getLogger(__name__)

UNKNOWN_DURATION_S = 0.0
TOGETHER_S = 0.25  # the furthest that a flash's code and its label may be apart


def find_flashes(recording: Recording, options: ReadOptions) -> Recording:
    """Add the trigger channels' events to the markers, and make trials of the flashes."""
    recording = merged(with_triggers(recording, options.marker_column))
    return replace(recording, trials=trials_of(recording, options))


def trials_of(recording: Recording, options: ReadOptions) -> tuple[Trial, ...]:
    markers = recording.markers
    matrix: Matrix | None
    starts_s: list[float] = []
    told = options.target or options.nontarget or options.rows or options.columns
    if openvibe.is_speller_run(markers) and not options.target:
        warn_of_idle(options, ["nontarget"], "without --target, OpenViBE's own labels are used")
        flashes, matrix = openvibe.read_flashes(markers, len(options.rows), len(options.columns))
    elif not told and (listed := listed_cells.read_flashes(markers)):
        flashes, matrix, starts_s = listed
    else:
        flashes, matrix = _mapped_flashes(recording, _self_evident(markers, options))

    first_s, last_s = recording.stamps_s.min(), recording.stamps_s.max()
    if markers and not any(first_s - 1 <= marker.time_s <= last_s + 1 for marker in markers):
        problem = (
            f"its markers (from {markers[0].time_s:.0f} s) are on another clock than its samples "
            f"({first_s:.0f} to {last_s:.0f} s), or they come after the file was cut off"
        )
        if flashes:
            raise RecordingError(problem)
        log.warning("%s", problem.capitalize())
    inside = [flash for flash in flashes if first_s - 1 <= flash.onset_s <= last_s]
    if outside := len(flashes) - len(inside):
        log.warning("%d flashes lie outside the samples, and are left out", outside)
    return group_into_trials(inside, matrix, starts_s)


def _self_evident(markers: Sequence[Marker], options: ReadOptions) -> ReadOptions:
    """Markers called "target", "nontarget", "row1" or "column1" need no options."""
    known = {name for marker in markers for name in spellings(marker.text)}

    def numbered(word: str) -> tuple[str, ...]:
        count = sum(bool(re.fullmatch(rf"{word}\d+", name)) for name in known)
        names = tuple(f"{word}{number + 1}" for number in range(count))
        return names if known.issuperset(names) else ()

    if not options.target and {"target", "nontarget"} <= known:
        options = replace(options, target=("target",), nontarget=("nontarget",))
    if not (options.rows or options.columns) and numbered("row") and numbered("column"):
        options = replace(options, rows=numbered("row"), columns=numbered("column"))
    return options


def _mapped_flashes(
    recording: Recording, options: ReadOptions
) -> tuple[list[Flash], Matrix | None]:
    labels = markers_for(recording, options.target + options.nontarget)
    targets_s, others_s = times_of(labels, options.target), times_of(labels, options.nontarget)
    if len(np.intersect1d(targets_s, others_s)):
        raise RecordingError("--target and --nontarget name the same markers")
    if not (options.rows or options.columns):
        if bool(options.target) != bool(options.nontarget):
            raise RecordingError("give both --target and --nontarget, or row and column codes")
        labelled = sorted([(t, True) for t in targets_s] + [(t, False) for t in others_s])
        return [Flash(float(t), UNKNOWN_DURATION_S, (), label) for t, label in labelled], None

    if not 2 <= len(options.rows) * len(options.columns) <= MAX_CELLS:
        raise RecordingError(f"give both --rows and --columns, for 2 to {MAX_CELLS} cells")
    if not options.target:
        warn_of_idle(options, ["nontarget"], "the flashes get no labels without --target")
    matrix = Matrix.of_size(len(options.rows), len(options.columns))
    groups = row_column_codes(matrix, rows_first=True).values()
    codes = markers_for(recording, options.rows + options.columns)
    coded = sorted(
        (float(time_s), cells)
        for name, cells in zip(options.rows + options.columns, groups, strict=True)
        for time_s in times_of(codes, [name])
    )
    attended = set(nearest(np.array([time_s for time_s, _ in coded]), targets_s, TOGETHER_S))
    flashes = [
        Flash(time_s, UNKNOWN_DURATION_S, cells, number in attended if options.target else None)
        for number, (time_s, cells) in enumerate(coded)
    ]
    return flashes, matrix

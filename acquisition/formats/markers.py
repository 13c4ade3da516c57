"""From the markers of a general-purpose format to flashes."""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from acquisition.errors import RecordingError
from acquisition.formats import openvibe
from acquisition.formats.codes import (
    MAX_CELLS,
    group_into_trials,
    nearest,
    row_column_codes,
)
from acquisition.formats.options import ReadOptions, warn_of_idle
from acquisition.montage import TRIGGER
from acquisition.recording import Flash, Marker, Matrix, Recording
from acquisition.stream import Array
from acquisition.timing.timeline import true_times

log = logging.getLogger(__name__)

UNKNOWN_DURATION_S = 0.0
TOGETHER_S = 0.25  # the furthest that a flash's code and its label may be apart


def find_flashes(recording: Recording, options: ReadOptions) -> Recording:
    """Add the trigger channels' events to the markers, and make trials of the flashes."""
    recording = recording.with_markers(_trigger_events(recording))
    markers = recording.markers
    matrix: Matrix | None
    if openvibe.is_speller_run(markers) and not options.target:
        warn_of_idle(options, ["nontarget"], "without --target, OpenViBE's own labels are used")
        flashes, matrix = openvibe.read_flashes(markers, len(options.rows), len(options.columns))
    else:
        flashes, matrix = _mapped_flashes(markers, _self_evident(markers, options))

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
    return replace(recording, trials=group_into_trials(inside, matrix))


def suggest_options(markers: Sequence[Marker]) -> dict[str, str]:
    """A guess from the counts alone: non-targets are the commonest, and targets far rarer."""
    counts = Counter(marker.text for marker in markers).most_common(14)
    names = [text.rpartition("/")[2] for text, _ in counts]
    alike = [n for n, (_, count) in zip(names, counts, strict=True) if count == counts[-1][1]]
    if len(alike) == 12:
        codes = sorted(alike, key=lambda name: (len(name), name))
        rest = [name for name in reversed(names) if name not in alike]
        labels = dict(zip(["--target", "--nontarget"], rest, strict=False))
        return {"--rows": ",".join(codes[:6]), "--columns": ",".join(codes[6:]), **labels}
    if len(counts) >= 2 and counts[0][1] >= 1.5 * counts[1][1]:
        return {"--target": names[1], "--nontarget": names[0]}
    return {}


def _trigger_events(recording: Recording) -> list[Marker]:
    """An event wherever a trigger's low 16 bits change to something above their resting value."""
    info, events = recording.info, []
    for column, label in enumerate(info.channels):
        if column not in info.eeg and TRIGGER.search(label):
            words = np.nan_to_num(recording.samples[:, column]).clip(-(2**30), 2**30)
            codes = words.round(out=words).astype(np.int32).astype(np.uint16)
            rows = np.flatnonzero((np.diff(codes, prepend=codes[0]) != 0) & (codes > codes.min()))
            if len(rows) < len(codes) / 2:  # else it is a signal, whatever its name
                events += [(row, str(codes[row])) for row in rows]
    times_s = true_times(info, recording.samples, recording.stamps_s) if events else np.empty(0)
    return [Marker(float(times_s[row]), text) for row, text in events]


def _plain(text: str) -> str:
    return re.sub(r"[\s_,-]+|(?<=\d)\.0+$", "", text.casefold())


@lru_cache(maxsize=4096)
def _spellings(text: str) -> frozenset[str]:
    """The marker "Stimulus/S  2" also answers to "stimulus", "s2" and "2"."""
    parts = [_plain(part) for part in text.split("/")]
    numbers = [part[1:] for part in parts if re.fullmatch(r"s\d+", part)]
    return frozenset([_plain(text), *parts, *numbers])


def _self_evident(markers: Sequence[Marker], options: ReadOptions) -> ReadOptions:
    """Markers called "target", "nontarget", "row1" or "column1" need no options."""
    known = {name for marker in markers for name in _spellings(marker.text)}

    def numbered(word: str) -> tuple[str, ...]:
        count = sum(bool(re.fullmatch(rf"{word}\d+", name)) for name in known)
        names = tuple(f"{word}{number + 1}" for number in range(count))
        return names if known.issuperset(names) else ()

    if not options.target and {"target", "nontarget"} <= known:
        options = replace(options, target=("target",), nontarget=("nontarget",))
    if not (options.rows or options.columns) and numbered("row") and numbered("column"):
        options = replace(options, rows=numbered("row"), columns=numbered("column"))
    return options


def _times_of(markers: Sequence[Marker], names: Iterable[str]) -> Array:
    wanted = {_plain(option) for name in names for option in name.split("|")}
    times_s = [time_s for time_s, text in markers if not wanted.isdisjoint(_spellings(text))]
    if wanted and not times_s:
        found = ", ".join(repr(t) for t, _ in Counter(m.text for m in markers).most_common(12))
        raise RecordingError(f"it has no marker {', '.join(names)}; it has {found or 'none'}"[:400])
    return np.unique(times_s)


def _mapped_flashes(
    markers: Sequence[Marker], options: ReadOptions
) -> tuple[list[Flash], Matrix | None]:
    targets_s = _times_of(markers, options.target)
    others_s = _times_of(markers, options.nontarget)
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
    coded = sorted(
        (float(time_s), cells)
        for name, cells in zip(options.rows + options.columns, groups, strict=True)
        for time_s in _times_of(markers, [name])
    )
    attended = set(nearest(np.array([time_s for time_s, _ in coded]), targets_s, TOGETHER_S))
    flashes = [
        Flash(time_s, UNKNOWN_DURATION_S, cells, number in attended if options.target else None)
        for number, (time_s, cells) in enumerate(coded)
    ]
    return flashes, matrix

"""What a second file says of a recording: its markers, and in BIDS the types of its channels."""

import logging
import math
import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from acquisition.errors import RecordingError
from acquisition.formats.cells import DELIMITERS, lines_in, number_in, split_rows
from acquisition.formats.options import ReadOptions
from acquisition.recording import Marker, Recording
from acquisition.roles import Role
from acquisition.stream import Array
from acquisition.timing.timeline import true_times

log = logging.getLogger(__name__)

# The name of a recording, and that of its markers.
BESIDE = [
    (r"(.*)_eeg\.\w+", r"\1_events.tsv"),  # BIDS
    (r"(.*)\.csv", r"\1.csve"),  # Unicorn
    (r"raw_data\.csv", "triggers.txt"),  # BciPy
]
WHEN = re.compile(r"onset|(\w+[ _])?time(stamps?)?|seconds|latency|sample")
WHAT = ("trial_type", "event", "marker", "trigger", "label", "type", "description", "event_type")

Entry = dict[str, str]


def with_sidecars(recording: Recording, path: Path, options: ReadOptions) -> Recording:
    events = Path(options.events) if options.events else _beside(path, *BESIDE)
    channels = _beside(path, (r"(.*)_eeg\.\w+", r"\1_channels.tsv"))
    if channels and not options.montage.channels:
        recording = _as_declared(recording, channels)
    if not events:
        return recording
    try:
        markers = _bcipy(events, recording) or _listed(events, recording)
    except OSError as error:
        raise RecordingError(f"{events}: {error.strerror}") from error
    except RecordingError as error:
        raise RecordingError(f"{events.name}: {error}") from error
    return replace(recording, marker_sources={events.name: markers, **recording.marker_sources})


def _beside(path: Path, *namings: tuple[str, str]) -> Path | None:
    names = [re.fullmatch(own, path.name, re.IGNORECASE) for own, _ in namings]
    found = (path.with_name(n.expand(its)) for n, (_, its) in zip(names, namings, strict=True) if n)
    return next(filter(Path.is_file, found), None)


def _entries(path: Path, key: re.Pattern[str]) -> Iterator[tuple[int, Entry]]:
    """The rows under the first line that has a column called `key`, by their columns' names."""
    lines = list(lines_in(path))
    headers = [
        (line, -len(names), order, names)
        for order, delimiter in enumerate(DELIMITERS)
        for line, cells in split_rows(lines[:100], delimiter)
        for names in [[re.sub(r" (?=type$)", "_", cell.strip().lower()) for cell in cells]]
        if sum(map(bool, names)) > 1 and any(key.fullmatch(_unitless(name)) for name in names)
    ]
    # A title may well hold such a word, between spaces.
    headers = [h for h in headers if DELIMITERS[h[2]] != " "] or headers
    if not headers:
        raise RecordingError("it has no line that names its columns, such as onset and trial_type")
    first, _, order, names = min(headers)
    for line, cells in split_rows(lines, DELIMITERS[order]):
        if line > first:
            filled = [
                "" if cell.strip().lower() == "n/a" else cell.strip(" \t\0") for cell in cells
            ]
            yield line, dict(zip(names, [*filled, *[""] * len(names)], strict=False))


def _unitless(name: str) -> str:
    return re.sub(r"[ _]*[(\[_]m?s[)\]]?$", "", name)


def _listed(path: Path, recording: Recording) -> list[Marker]:
    if not (entries := dict(_entries(path, WHEN))):
        log.warning("%s lists no markers", path.name)
        return []
    names = list(next(iter(entries.values())))
    when = next(name for name in names if WHEN.fullmatch(_unitless(name)))
    texts = _texts(
        list(entries.values()), [name for name in names if name not in (when, "duration")]
    )
    numbers = [_number(entry[when], line) for line, entry in entries.items()]
    times_s = _on_its_clock(np.array(numbers), when, recording)
    markers = [Marker(t, text) for t, text in zip(times_s, texts, strict=True) if text]
    markers = [marker for marker in markers if math.isfinite(marker.time_s)]
    if lacking := len(entries) - len(markers):
        log.warning("%d rows of %s have no name, or no time in the recording", lacking, path.name)
    return markers


def _number(cell: str, line: int) -> float:
    return number_in(cell, "," if cell.rfind(",") > cell.rfind(".") else ".", line)


def _texts(entries: list[Entry], names: list[str]) -> list[str]:
    """The kind of each event, and after it its value if that tells more."""
    known = [name for name in (*WHAT, "value") if name in names and any(e[name] for e in entries)]
    if not (columns := known or (names if len(names) == 1 else [])):
        raise RecordingError(f"call the column of its markers one of {', '.join(WHAT)}")
    # An apostrophe keeps a spreadsheet from running the text as a formula.
    kinds = [re.sub(r"^'(?=\s*[=+@-])", "", entry[columns[0]]) for entry in entries]
    values = [entry.get("value", "") for entry in entries]
    if len(set(values)) <= len(set(kinds)):
        return [kind or value for kind, value in zip(kinds, values, strict=True)]
    return ["/".join(filter(None, pair)) for pair in zip(kinds, values, strict=True)]


def _on_its_clock(numbers: Array, name: str, recording: Recording) -> list[float]:
    """An onset counts from the first sample, and a latency in samples, as the counter does."""
    info, first_s = recording.info, recording.stamps_s[0]
    if name in ("latency", "sample"):
        times_s = true_times(info, recording.samples, recording.stamps_s)
        counts = None if info.counter is None else recording.samples[:, info.counter]
        counts = counts if counts is not None and (np.diff(counts) > 0).all() else None
        counts = np.arange(len(times_s)) if counts is None else counts
        return list(np.interp(numbers, counts, times_s, np.nan, np.nan).tolist())
    seconds = numbers / (1000 if re.search(r"[ _(\[]ms", name) else 1)
    if name.startswith("onset"):
        return list((first_s + seconds).tolist())
    if (seconds < first_s - 1).all() and (seconds < recording.stamps_s[-1] - first_s).all():
        log.warning("The markers' times are taken to count from the first sample.")
        seconds += first_s
    return list(seconds.tolist())


def _bcipy(path: Path, recording: Recording) -> list[Marker]:
    """Lines of a symbol, a kind and a time. An offset leads from those to the first sample."""
    pattern = re.compile(r'"?(.*?)"?[\s,;]+"?([a-z_]+)"?[\s,;]+"?(-?\d[\d.,e+-]*?)[\s,;"]*', re.I)
    lines = {n: text.strip() for n, text in enumerate(lines_in(path), 1) if text.strip(" \t,;")}
    triggers = {n: found for n, text in lines.items() if (found := pattern.fullmatch(text))}
    offsets = {
        t[1].lower(): _number(t[3], n) for n, t in triggers.items() if "offset" in t[2].lower()
    }
    if "starting_offset" not in offsets:
        if path.name == "triggers.txt":
            raise RecordingError("it has no starting_offset, which BciPy writes from version 2 on")
        return []
    if odd := [line for line in lines if line > min(triggers) and line not in triggers]:
        log.warning("%d lines of %s are no triggers, from line %d", len(odd), path.name, odd[0])
    start_s = float(recording.stamps_s[0]) + offsets["starting_offset"]
    return [
        Marker(start_s + _number(trigger[3], line), f"{trigger[2].lower()}/{trigger[1]}")
        for line, trigger in triggers.items()
        if trigger[2].lower() != "offset"
    ]


def _as_declared(recording: Recording, path: Path) -> Recording:
    try:
        entries = [entry for _, entry in _entries(path, re.compile("name"))]
    except RecordingError as error:
        raise RecordingError(f"{path.name}: no line names its columns name and type") from error
    info = recording.info
    other = {e["name"] for e in entries if e.get("type", "EEG").upper() not in ("EEG", "")}
    eeg = tuple(column for column in info.eeg if info.channels[column] not in other) or info.eeg
    roles = {info.channels[column]: Role.OTHER for column in set(info.eeg) - set(eeg)}
    return replace(recording, info=replace(info, eeg=eeg), roles={**recording.roles, **roles})

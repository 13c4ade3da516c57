"""Recordings written for other programs, with their events as annotations."""

import logging
import math
import re
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import edfio
import mne
import numpy as np

from acquisition.errors import RecordingError
from acquisition.formats.codes import row_column_codes
from acquisition.formats.through_mne import quietly
from acquisition.montage import roles_of
from acquisition.recording import Flash, Matrix, Recording
from acquisition.roles import Role
from acquisition.timing.timeline import true_times

log = logging.getLogger(__name__)

GAP_S = 0.02


def export(recording: Recording, path: Path) -> None:
    """Write the format that the suffix names. Nothing that exists is replaced."""
    if (write := _WRITERS.get(path.suffix.lower())) is None:
        raise RecordingError(f"{path}: end its name in {', '.join(_WRITERS)}, or ask for BIDS")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=path.parent) as folder, quietly():
            _refuse_existing([path])
            write(to_raw(recording), Path(folder, path.name))
            parts = {part: path.parent / part.name for part in Path(folder).iterdir()}
            _refuse_existing(list(parts.values()))
            for part, place in parts.items():
                part.rename(place)
    except (OSError, ValueError) as error:
        raise RecordingError(f"{path} cannot be written: {error}") from error


def export_bids(recording: Recording, root: Path, subject: str) -> Path:
    """Add the recording to a BIDS data set as the subject's next run, and return its path."""
    try:
        import mne_bids
    except ImportError:
        raise RecordingError('BIDS needs an extra: pip install ".[bids]" in the checkout') from None
    if not re.fullmatch(r"[A-Za-z0-9]+", subject):
        raise RecordingError(f"a BIDS subject is letters and digits only, not {subject!r}")
    place = mne_bids.BIDSPath(subject, task="speller", run=1, datatype="eeg", root=root)
    try:
        with quietly():
            while any(place.directory.glob(f"{place.basename}_*")):
                place.update(run=int(place.run) + 1)
            raw = to_raw(recording)
            # BIDS lists the events in a table, where a spreadsheet would run these as formulas.
            risky = {text for text in raw.annotations.description if text[:1] in "=+-@"}
            raw.annotations.rename({text: f"'{text}" for text in risky})
            written = mne_bids.write_raw_bids(raw, place, format="BrainVision", allow_preload=True)
    except (OSError, ValueError) as error:
        raise RecordingError(f"{root} cannot be written: {error}") from error
    return Path(written.fpath)


def to_raw(recording: Recording) -> Any:
    """The recording as an `mne.io.RawArray`, with its events as annotations.

    A flash is annotated as "target", "nontarget" or "flash", followed by "/row3", "/column1" or
    "/cells 0 7 14". Where samples were lost, the rest close up, and "BAD_gap" marks the seam.
    """
    info = recording.info
    voltages = {*info.eeg, *info.reference}
    roles = recording.roles or roles_of(info)
    kinds = [
        "eeg" if column in voltages else "stim" if roles.get(label) == Role.TRIGGER else "misc"
        for column, label in enumerate(info.channels)
    ]
    scales = np.array([[1e-6 if kind == "eeg" else 1.0] for kind in kinds])
    with quietly():
        description = mne.create_info(list(info.channels), info.rate_hz, kinds)
        raw = mne.io.RawArray(recording.samples.T * scales, description)
        return raw.set_annotations(_annotations(recording))


def _annotations(recording: Recording) -> Any:
    events = [(marker.time_s, 0.0, marker.text) for marker in recording.markers]
    taken = {marker.text for marker in recording.markers}
    for trial in recording.trials:
        lines = _line_names(trial.matrix) if trial.matrix else {}
        flashes = [(f.onset_s, f.duration_s, _flash_name(f, lines)) for f in trial.flashes]
        events += [flash for flash in flashes if not any(t.endswith(flash[2]) for t in taken)]

    rate_hz = recording.info.rate_hz
    times_s = true_times(recording.info, recording.samples, recording.stamps_s)
    seams = np.flatnonzero(np.abs(np.diff(times_s) - 1 / rate_hz) > GAP_S) + 1
    events += [(times_s[row], 0.0, "BAD_gap") for row in seams]
    rising_s = np.maximum.accumulate(times_s)
    inside = [event for event in events if rising_s[0] - GAP_S <= event[0] <= rising_s[-1] + GAP_S]
    rows = np.interp([time_s for time_s, _, _ in inside], rising_s, np.arange(len(rising_s)))
    texts = [" ".join(text.splitlines()) or "marker" for _, _, text in inside]
    return mne.Annotations(rows.round() / rate_hz, [length_s for _, length_s, _ in inside], texts)


def _line_names(matrix: Matrix) -> dict[tuple[int, ...], str]:
    names = [f"row{n + 1}" for n in range(matrix.rows)]
    names += [f"column{n + 1}" for n in range(matrix.columns)]
    return dict(zip(row_column_codes(matrix, rows_first=True).values(), names, strict=True))


def _flash_name(flash: Flash, lines: dict[tuple[int, ...], str]) -> str:
    kind = {True: "target", False: "nontarget", None: "flash"}[flash.target]
    if not flash.cells:
        return kind
    return f"{kind}/{lines.get(flash.cells) or 'cells ' + ' '.join(map(str, flash.cells))}"


def _refuse_existing(paths: list[Path]) -> None:
    for path in paths:
        if path.exists():
            raise RecordingError(f"{path} exists, and is never overwritten: choose another name")


def _write_brainvision(raw: Any, path: Path) -> None:
    import pybv

    rate_hz, events = raw.info["sfreq"], []
    for note in raw.annotations:
        numbered = re.fullmatch(r"(Stimulus|Response)/[SR] *(\d+)", note["description"])
        text = note["description"].removeprefix("Comment/").replace(",", r"\1")
        onset = round(note["onset"] * rate_hz)
        events.append(
            {
                "onset": onset,
                "duration": min(max(1, round(note["duration"] * rate_hz)), raw.n_times - onset),
                "type": numbered[1] if numbered else "Comment",
                "description": int(numbered[2]) if numbered else text,
            }
        )
    pybv.write_brainvision(
        data=raw.get_data(),
        sfreq=rate_hz,
        ch_names=raw.ch_names,
        fname_base=path.stem,
        folder_out=path.parent,
        events=events or None,
        resolution=1.0,
        unit=["µV" if kind == "eeg" else "n/a" for kind in raw.get_channel_types()],
    )


def _write_edf(raw: Any, path: Path) -> None:
    rate_hz = raw.info["sfreq"]
    size = _record_size(raw.n_times, rate_hz)
    if padding := -raw.n_times % size:
        log.warning("EDF holds whole records only: the last sample is repeated %d times", padding)
    signals = []
    for label, kind in zip(raw.ch_names, raw.get_channel_types(), strict=True):
        values = np.pad(raw.get_data([raw.ch_names.index(label)])[0], (0, padding), "edge")
        if not (finite := np.isfinite(values)).all():
            log.warning("EDF cannot hold the missing values of %s: they become 0", label)
        values = np.where(finite, values, 0) * (1e6 if kind == "eeg" else 1)
        if kind == "stim":  # whole numbers must stay whole
            values = values.astype(np.int64).astype(np.int16).astype(float)
        signals.append(
            edfio.EdfSignal(
                values,
                rate_hz,
                label=label.encode("ascii", "replace").decode()[:16],
                physical_dimension="uV" if kind == "eeg" else "",
                physical_range=(-32768, 32767) if kind == "stim" else None,
            )
        )
    notes = [
        edfio.EdfAnnotation(n["onset"], n["duration"], n["description"]) for n in raw.annotations
    ]
    edfio.Edf(signals, data_record_duration=round(size / rate_hz, 6), annotations=notes).write(path)


def _record_size(samples: int, rate_hz: float) -> int:
    """Samples per record: the header must give its duration exactly, in eight characters."""
    sizes = range(1, math.ceil(100 * rate_hz))
    exact = [
        n for n in sizes if abs(round(n / rate_hz, 6 - (n >= 10 * rate_hz)) * rate_hz - n) < 1e-9
    ]
    if not exact:
        raise ValueError(f"EDF cannot state a rate of {rate_hz:g} Hz")
    short = [size for size in exact if size <= rate_hz] or exact[:1]
    return min(short, key=lambda size: (-samples % size, -size))


_WRITERS: dict[str, Callable[[Any, Path], None]] = {
    ".vhdr": _write_brainvision,
    ".edf": _write_edf,
    ".fif": lambda raw, path: raw.save(path),
}

"""The one entry point for every format that we read."""

import importlib
import logging
import os
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from acquisition.errors import AcquisitionError, ReaderCrashError, RecordingError, describe
from acquisition.formats.folders import recordings_in
from acquisition.formats.keyed import with_keyed_flashes
from acquisition.formats.marker_sources import merged
from acquisition.formats.markers import find_flashes
from acquisition.formats.options import ReadOptions, warn_of_idle
from acquisition.formats.sidecars import with_sidecars
from acquisition.montage import roles_of
from acquisition.recording import Recording

log = logging.getLogger(__name__)


class Format(NamedTuple):
    """A format, known by its first bytes or else by its suffix.

    Its module has `read`, which gives a recording or a list of runs. Of the options that only some
    formats need, it `takes` these.
    """

    name: str
    module: str
    start: bytes = b"(?!)"
    suffixes: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()


FORMATS = [
    Format("XDF", "xdf", b"XDF:", takes=("stream",)),
    Format("BCI2000", "bci2000", b"BCI2000V=|HeaderLen="),
    Format("MATLAB", "matlab", b"MATLAB", takes=("rate_hz",)),
    Format("BrainVision", "brainvision", suffixes=(".vhdr", ".vmrk", ".eeg")),
    Format("EDF", "edf", b"0 {7}"),
    Format("BDF", "edf", b"\xffBIOSEMI"),
    Format("GDF", "edf", b"GDF"),
    Format("FIF", "fif", b"\0\0\0d\0\0\0\x1f", (".fif", ".fif.gz")),
    Format(
        "text table",
        "table",
        suffixes=(".csv", ".tsv", ".txt"),
        takes=("rate_hz", "board", "time_column"),
    ),
]


def read_recording(path: str | os.PathLike[str], options: ReadOptions | None = None) -> Recording:
    """Read a recording in any format of `FORMATS`. Of several runs, it gives the first.

    What is odd but harmless, such as a file that was cut off, is logged as a warning.

    Raises
    ------
    RecordingError
        With the file's name and the cause.
    """
    first, *others = read_runs(path, options)
    if others:
        count = len(others) + 1
        log.warning("%s holds %d runs, and the first is used. --run chooses another.", path, count)
    return first


def read_runs(path: str | os.PathLike[str], options: ReadOptions | None = None) -> list[Recording]:
    """Like `read_recording`, but every run of a file, or of the recordings in a folder."""
    path, options = Path(path), options or ReadOptions()
    files = recordings_in(path) if path.is_dir() else [path]
    if not files:
        raise RecordingError(f"{path}: there is no recording in this folder")
    check_events(options, files)
    runs = [run for file in files for run in _runs_of(file, options)]
    return runs if options.run is None else [pick_run(runs, options.run, path)]


def check_events(options: ReadOptions, files: Sequence[Path]) -> None:
    """Refuse one file of markers for several recordings."""
    if options.events and len(files) > 1:
        raise RecordingError(
            f"--events holds the markers of one recording, and there are {len(files)}: "
            f"{files[0]}, {files[1]}{', …' * (len(files) > 2)}"
        )


def pick_run(runs: Sequence[Recording], number: int, path: Path) -> Recording:
    """Runs are numbered from 1."""
    if not 1 <= number <= len(runs):
        raise RecordingError(f"{path}: it has no run {number}, but {len(runs)} in all")
    return runs[number - 1]


def _runs_of(path: Path, options: ReadOptions) -> list[Recording]:
    try:
        with np.errstate(all="ignore"):
            runs = _read(path, options)
    except AcquisitionError as error:
        raise RecordingError(f"{path}: {error}") from error
    except OSError as error:
        raise RecordingError(f"{path}: {error.strerror or error}") from error
    except Exception as error:
        raise ReaderCrashError(
            f"{path}: it is damaged in a way that our reader did not expect ({describe(error)})"
        ) from error
    return [
        replace(run, name=f"{path}, run {number}" if len(runs) > 1 else str(path))
        for number, run in enumerate(runs, start=1)
    ]


def _read(path: Path, options: ReadOptions) -> list[Recording]:
    kind = _recognise(path)
    read = importlib.import_module(f"{__name__}.{kind.module}").read(path, options)
    others = [name for other in FORMATS for name in other.takes if name not in kind.takes]
    warn_of_idle(options, dict.fromkeys(others), f"{path.name} is a {kind.name} file")
    return [_completed(run, path, options) for run in (read if isinstance(read, list) else [read])]


def _completed(recording: Recording, path: Path, options: ReadOptions) -> Recording:
    if not len(recording.stamps_s):
        raise RecordingError("it holds no samples")
    if not (np.abs(recording.stamps_s) < 1e15).all():
        raise RecordingError("it is damaged: some of its times are impossible")
    recording = with_keyed_flashes(
        replace(recording, roles=recording.roles or roles_of(recording.info))
    )
    if not recording.trials:
        return find_flashes(with_sidecars(recording, path, options), options)
    markers = ("target", "nontarget", "rows", "columns", "marker_column", "events")
    warn_of_idle(options, markers, f"{path.name} describes its own flashes")
    return merged(recording)


def _recognise(path: Path) -> Format:
    with path.open("rb") as file:
        start = file.read(64)
    if not start:
        raise RecordingError("it is empty")
    matches = [kind for kind in FORMATS if re.match(kind.start, start)]
    matches += [kind for kind in FORMATS if path.name.lower().endswith(kind.suffixes)]
    if not matches and path.with_suffix(".vhdr").exists():  # its samples may have any suffix
        matches = [kind for kind in FORMATS if ".vhdr" in kind.suffixes]
    if not matches:
        names = ", ".join(kind.name for kind in FORMATS)
        raise RecordingError(f"it is not in a format that we read ({names})")
    return matches[0]

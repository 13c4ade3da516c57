"""The one entry point for every format that we read."""

import importlib
import os
import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from acquisition.errors import AcquisitionError, RecordingError
from acquisition.formats.markers import find_flashes
from acquisition.formats.options import ReadOptions
from acquisition.recording import Recording


class Format(NamedTuple):
    """A format, known by its first bytes or else by its suffix. Its module has `read`."""

    name: str
    module: str
    start: bytes = b"(?!)"
    suffixes: tuple[str, ...] = ()


FORMATS = [
    Format("XDF", "xdf", b"XDF:"),
    Format("BCI2000", "bci2000", b"BCI2000V=|HeaderLen="),
    Format("MATLAB", "matlab", b"MATLAB"),
    Format("BrainVision", "brainvision", suffixes=(".vhdr", ".vmrk", ".eeg")),
    Format("EDF", "edf", b"0 {7}"),
    Format("BDF", "edf", b"\xffBIOSEMI"),
    Format("GDF", "edf", b"GDF"),
    Format("FIF", "fif", b"\0\0\0d\0\0\0\x1f", (".fif", ".fif.gz")),
    Format("text table", "table", suffixes=(".csv", ".tsv", ".txt")),
]


def read_recording(path: str | os.PathLike[str], options: ReadOptions | None = None) -> Recording:
    """Read a recording in any format of `FORMATS`.

    What is odd but harmless, such as a file that was cut off, is logged as a warning.

    Raises
    ------
    RecordingError
        With the file's name and the cause.
    """
    path, options = Path(path), options or ReadOptions()
    try:
        recording = _read(path, options)
    except AcquisitionError as error:
        raise RecordingError(f"{path}: {error}") from error
    except OSError as error:
        raise RecordingError(f"{path}: {error.strerror or error}") from error
    return replace(recording, name=str(path))


def _read(path: Path, options: ReadOptions) -> Recording:
    kind = _recognise(path)
    reader = importlib.import_module(f"{__name__}.{kind.module}")
    try:
        with np.errstate(all="ignore"):
            recording: Recording = reader.read(path, options)
    except (AcquisitionError, PermissionError):
        raise
    except Exception as error:  # a damaged file can make a parser fail in any way at all
        detail = " ".join(f"{type(error).__name__}: {error}".split())[:200]
        raise RecordingError(f"it is damaged, or not a {kind.name} file ({detail})") from error
    if not len(recording.stamps_s):
        raise RecordingError("it holds no samples")
    if not (np.abs(recording.stamps_s) < 1e15).all():
        raise RecordingError("it is damaged: some of its times are impossible")
    return recording if recording.trials else find_flashes(recording, options)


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

"""The one entry point for every format that we read."""

import importlib
import os
import re
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from acquisition.errors import AcquisitionError, ReaderCrashError, RecordingError, describe
from acquisition.formats.markers import find_flashes
from acquisition.formats.options import ReadOptions, warn_of_idle
from acquisition.recording import Recording


class Format(NamedTuple):
    """A format, known by its first bytes or else by its suffix.

    Its module has `read`. Of the options that only some formats need, it `takes` these.
    """

    name: str
    module: str
    start: bytes = b"(?!)"
    suffixes: tuple[str, ...] = ()
    takes: tuple[str, ...] = ()


FORMATS = [
    Format("XDF", "xdf", b"XDF:", takes=("stream",)),
    Format("BCI2000", "bci2000", b"BCI2000V=|HeaderLen="),
    Format("MATLAB", "matlab", b"MATLAB"),
    Format("BrainVision", "brainvision", suffixes=(".vhdr", ".vmrk", ".eeg")),
    Format("EDF", "edf", b"0 {7}"),
    Format("BDF", "edf", b"\xffBIOSEMI"),
    Format("GDF", "edf", b"GDF"),
    Format("FIF", "fif", b"\0\0\0d\0\0\0\x1f", (".fif", ".fif.gz")),
    Format("text table", "table", suffixes=(".csv", ".tsv", ".txt"), takes=("rate_hz", "board")),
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
        with np.errstate(all="ignore"):
            recording = _read(path, options)
    except AcquisitionError as error:
        raise RecordingError(f"{path}: {error}") from error
    except OSError as error:
        raise RecordingError(f"{path}: {error.strerror or error}") from error
    except Exception as error:
        raise ReaderCrashError(
            f"{path}: it is damaged in a way that our reader did not expect ({describe(error)})"
        ) from error
    return replace(recording, name=str(path))


def _read(path: Path, options: ReadOptions) -> Recording:
    kind = _recognise(path)
    reader = importlib.import_module(f"{__name__}.{kind.module}")
    recording: Recording = reader.read(path, options)
    if not len(recording.stamps_s):
        raise RecordingError("it holds no samples")
    if not (np.abs(recording.stamps_s) < 1e15).all():
        raise RecordingError("it is damaged: some of its times are impossible")
    others = [name for other in FORMATS for name in other.takes if name not in kind.takes]
    warn_of_idle(options, dict.fromkeys(others), f"{path.name} is a {kind.name} file")
    if not recording.trials:
        return find_flashes(recording, options)
    markers = ("target", "nontarget", "rows", "columns")
    warn_of_idle(options, markers, f"{path.name} describes its own flashes")
    return recording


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

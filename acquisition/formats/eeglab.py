"""EEGLAB's .set, with its samples inside or in an .fdt beside it."""

import re
from pathlib import Path

import mne

from acquisition.errors import RecordingError, parsed_by
from acquisition.formats.matlab_check import check_structure
from acquisition.formats.options import ReadOptions, warn_of_idle
from acquisition.formats.through_mne import convert, quietly
from acquisition.recording import Recording


def read(path: Path, options: ReadOptions) -> Recording:
    warn_of_idle(options, ["rate_hz"], f"{path.name} states its rate")
    check_structure(path, re.compile(".*"))
    if path.suffix.lower() != ".set":
        raise RecordingError("its content is EEGLAB's: give it the suffix .set")
    with quietly(), parsed_by("MNE"):
        try:
            raw = mne.io.read_raw_eeglab(path)
        except FileNotFoundError:
            raise RecordingError("its samples are missing: there is no .fdt beside it") from None
        except TypeError as error:
            if "trials" not in str(error):
                raise
            raise RecordingError("it is cut into epochs: save the continuous data") from None
        samples = Path(raw.filenames[0] or path)
    channels = len(raw.ch_names)
    if samples.suffix.lower() != ".set" and samples.stat().st_size < 4 * channels * raw.n_times:
        raise RecordingError(f"{samples.name} is cut off: it is shorter than its header says")
    with quietly():
        return convert(raw, "EEGLAB", ["uV"] * channels, [1e-6] * channels, options)

"""MNE's own FIF files."""

import logging
from pathlib import Path

import mne

from acquisition.formats.options import ReadOptions
from acquisition.formats.through_mne import convert, quietly
from acquisition.recording import Recording

log = logging.getLogger(__name__)

_LAST_TAG = b"\0\0\0l" + bytes(8) + b"\xff" * 4  # nothing, and no tag after it


def read(path: Path, options: ReadOptions) -> Recording:
    with quietly():
        raw = mne.io.read_raw_fif(path)
        volts = [
            channel["unit"] == mne.io.constants.FIFF.FIFF_UNIT_V for channel in raw.info["chs"]
        ]
        units = ["V" if in_volts else "" for in_volts in volts]
        if path.suffix != ".gz" and not _is_whole(path):
            log.warning("%s seems to be cut off; what it holds is read", path.name)
            raw = _readable_part(raw)
        return convert(raw, "FIF", units, [1.0] * len(units), options)


def _is_whole(path: Path) -> bool:
    with path.open("rb") as file:
        file.seek(-len(_LAST_TAG), 2)
        return file.read(4) == _LAST_TAG[:4]


def _readable_part(raw: mne.io.BaseRaw) -> mne.io.BaseRaw:
    """Without the last buffer, if that was cut in the middle."""
    try:
        raw.get_data(start=raw.n_times - 1)
    except ValueError:
        whole = raw.n_times - round(raw.buffer_size_sec * raw.info["sfreq"])
        return raw.crop(tmax=(whole - 1) / raw.info["sfreq"])
    return raw

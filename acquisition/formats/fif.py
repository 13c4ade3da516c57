"""MNE's own FIF files."""

import logging
import shutil
import struct
import tempfile
from pathlib import Path

import mne

from acquisition.errors import parsed_by
from acquisition.formats.options import ReadOptions
from acquisition.formats.through_mne import convert, quietly
from acquisition.recording import Recording

log = logging.getLogger(__name__)

_TAG = struct.Struct(">iiii")  # its kind, type and size, and where the next one is
_NEXT_FOLLOWS = 0


def read(path: Path, options: ReadOptions) -> Recording:
    with tempfile.TemporaryDirectory() as folder, quietly():
        if path.suffix != ".gz" and (length := _sound_length(path)):
            log.warning("%s is cut off or damaged; its first %d bytes are read", path.name, length)
            path = Path(shutil.copyfile(path, Path(folder, "copy_raw.fif")))
            with path.open("r+b") as file:
                file.truncate(length)
        with parsed_by("MNE"):
            raw = mne.io.read_raw_fif(path, on_split_missing="raise")
        in_volts = mne.io.constants.FIFF.FIFF_UNIT_V
        units = ["V" if channel["unit"] == in_volts else "" for channel in raw.info["chs"]]
        return convert(raw, "FIF", units, [1.0] * len(units), options)


def _sound_length(path: Path) -> int | None:
    """Where the first tag begins that claims more than the file holds; MNE would believe it."""
    size, start = path.stat().st_size, 0
    with path.open("rb") as file:
        while start + _TAG.size <= size:
            file.seek(start)
            _, _, length, following = _TAG.unpack(file.read(_TAG.size))
            end = start + _TAG.size + length
            if length < 0 or end > size or 0 < following < end:
                break
            if following < 0:
                return None
            start = end if following == _NEXT_FOLLOWS else following
    return min(start, size) or 1

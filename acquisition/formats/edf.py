"""EDF and EDF+, and their relatives BDF and GDF."""

import logging
from pathlib import Path
from typing import Any

import edfio
import mne

from acquisition.errors import RecordingError, parsed_by, stated_number
from acquisition.formats.options import ReadOptions
from acquisition.formats.through_mne import convert, quietly
from acquisition.recording import Recording
from acquisition.stream import MAX_CHANNELS

log = logging.getLogger(__name__)

_HEADER = 256  # bytes, and as many again for each channel
_GDF_UNITS = {1e-6: "uV", 1e-3: "mV"}


def read(path: Path, options: ReadOptions) -> Recording:
    with path.open("rb") as file, quietly():
        header = file.read(_HEADER * (MAX_CHANNELS + 2))
        if header.startswith(b"GDF"):
            _check_channels(int.from_bytes(header[252:254], "little"), header)
            raw = _open(mne.io.read_raw_gdf, path, ".gdf")
            units = [_GDF_UNITS.get(scale, "") for scale in _scales(raw)]
            return convert(raw, "GDF", units, _scales(raw), options)

        is_bdf = header.startswith(b"\xffBIOSEMI")
        channels = stated_number(header[252:256], "its number of channels", int)
        _check_channels(channels, header)
        _check_records(path, header, channels, 3 if is_bdf else 2)
        reader, suffix = (mne.io.read_raw_bdf, ".bdf") if is_bdf else (mne.io.read_raw_edf, ".edf")
        # Annotations are UTF-8 by the standard, and Latin-1 from some older programs.
        try:
            raw = _open(reader, path, suffix)
        except RecordingError:
            raw = _open(reader, path, suffix, encoding="latin1")
        declared = zip(
            _field(header, channels, 0, 16), _field(header, channels, 96, 8), strict=True
        )
        units = [unit for label, unit in declared if label[1:] != "DF Annotations"]
        # BioSemi's own files have the inputs' labels, and no reference.
        name = "BioSemi" if is_bdf and raw.ch_names[0] == "A1" else suffix[1:].upper()
        return convert(raw, name, units, _scales(raw), options)


def _open(reader: Any, path: Path, suffix: str, **options: str) -> Any:
    if path.suffix.lower() != suffix:
        raise RecordingError(f"its content is {suffix[1:].upper()}: give it the suffix {suffix}")
    with parsed_by("MNE"):
        return reader(path, **options)


def _scales(raw: Any) -> list[float]:
    """MNE knows two spellings of a unit, and takes any other for volts: see what it did."""
    return list(raw._raw_extras[0]["units"])


def _field(header: bytes, channels: int, offset: int, width: int) -> list[str]:
    start = _HEADER + offset * channels
    cells = (header[start + n * width : start + (n + 1) * width] for n in range(channels))
    return [cell.replace(b"\xc2\xb5", b"u").decode("latin-1").strip(" \0") for cell in cells]


def _check_channels(channels: int, header: bytes) -> None:
    if not 1 <= channels <= MAX_CHANNELS + 1:
        raise RecordingError(f"it has {channels} channels; 1 to {MAX_CHANNELS} are supported")
    if len(header) < _HEADER * (channels + 1):
        raise RecordingError("it is cut off inside its header")


def _check_records(path: Path, header: bytes, channels: int, sample_bytes: int) -> None:
    sizes = [stated_number(n, "a record's size", int) for n in _field(header, channels, 216, 8)]
    if min(sizes) < 1:
        raise RecordingError("it is damaged: a channel has no samples")
    record_bytes = sample_bytes * sum(sizes)
    held = (path.stat().st_size - _HEADER * (channels + 1)) // record_bytes
    if held < 1:
        raise RecordingError("it is cut off before the end of its first record")
    if held < (claimed := stated_number(header[236:244].strip(b" \0"), "its length", int)):
        log.warning("%s is cut off: %d of its %d records are read", path.name, held, claimed)
    if header[193:197] == b"DF+D":
        read_whole = edfio.read_bdf if sample_bytes == 3 else edfio.read_edf
        with parsed_by("edfio"):
            continuous = read_whole(path).is_continuous
        if not continuous:
            raise RecordingError("it has pauses (EDF+D): save each stretch as a file of its own")

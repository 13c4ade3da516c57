"""BrainVision: a header, a marker file and the samples.

MNE gets clean copies of the two text files, so that they may be saved in any way that people do.
"""

import logging
import re
import tempfile
from pathlib import Path, PureWindowsPath

import mne

from acquisition.errors import RecordingError, parsed_by, stated_number
from acquisition.formats.options import ReadOptions
from acquisition.formats.through_mne import convert, quietly
from acquisition.montage import microvolts_per
from acquisition.recording import Recording
from acquisition.stream import check_limits
from acquisition.text import read_text

log = logging.getLogger(__name__)

MAX_TEXT_BYTES = 2**26
_SECTIONS = ("Common Infos", "Binary Infos", "ASCII Infos", "Channel Infos", "Marker Infos")
_KEYWORDS = ("dataformat", "dataorientation", "binaryformat")
_SAMPLE_BYTES = {"INT_16": 2, "INT_32": 4, "IEEE_FLOAT_32": 4}

Sections = dict[str, dict[str, str]]


def read(path: Path, options: ReadOptions) -> Recording:
    path = path if path.suffix.lower() == ".vhdr" else path.with_suffix(".vhdr")
    header = _parse(path)
    common = header["Common Infos"]
    if missing := {"datafile", "numberofchannels", "samplinginterval"} - set(common):
        raise RecordingError(f"it is no whole BrainVision header: it lacks {min(missing)}")
    common["samplinginterval"] = common["samplinginterval"].replace(",", ".")
    channels = stated_number(common["numberofchannels"], "its number of channels", int)
    interval_us = stated_number(common["samplinginterval"], "its sampling interval")
    check_limits(channels, 1e6 / interval_us if interval_us else 0)
    if not (data := _beside(path, common["datafile"])):
        raise RecordingError(f"its samples are missing: there is no {common['datafile']} beside it")
    _check_size(data, header, channels)
    units = _take_units(header["Channel Infos"], channels)
    markers = _beside(path, common.get("markerfile", ""))
    if "markerfile" in common and not markers:
        log.warning("%s has no markers: %s is missing", path.name, common["markerfile"])

    with tempfile.TemporaryDirectory() as folder, quietly():
        common.update(datafile=str(data.resolve()), markerfile="copy.vmrk")
        marker_infos = _parse(markers)["Marker Infos"] if markers else {}
        _write(
            Path(folder, "copy.vmrk"),
            "Marker File,",
            {"Common Infos": {}, "Marker Infos": marker_infos},
        )
        _write(Path(folder, "copy.vhdr"), "Header File", header)
        with parsed_by("MNE"):
            raw = mne.io.read_raw_brainvision(Path(folder, "copy.vhdr"), eog=(), misc=[])
        if len(raw.annotations) < len(marker_infos) - 1:  # the first only gives the date
            log.warning("Some markers lie beyond the end of %s: it may be cut off", data.name)
        return convert(raw, "BrainVision", units, [1.0] * channels, options)


def _parse(path: Path) -> Sections:
    if path.stat().st_size > MAX_TEXT_BYTES:
        raise RecordingError(f"{path.name} is too large to be a BrainVision text file")
    sections: Sections = {name: {} for name in _SECTIONS}
    known = {f"[{name}]".lower(): entries for name, entries in sections.items()}
    entries: dict[str, str] = {}
    for line in map(str.strip, read_text(path).split("\n")):
        key, equals, value = line.partition("=")
        if line.startswith("["):
            entries = known.get(line.lower(), {})
        elif equals and not line.startswith(";"):
            key = key.strip().lower()
            entries[key] = value.strip().upper() if key in _KEYWORDS else value.strip()
    return sections


def _write(path: Path, kind: str, sections: Sections) -> None:
    sections["Common Infos"]["codepage"] = "UTF-8"
    lines = [f"Brain Vision Data Exchange {kind} Version 1.0"]
    for name, entries in sections.items():
        lines += [f"[{name}]", *(f"{key.title()}={value}" for key, value in entries.items())]
    path.write_text("\n".join([*lines, ""]), "utf-8")


def _beside(header: Path, name: str) -> Path | None:
    """The file that a header names, in any letter case; or its namesake, if all were renamed."""
    named = PureWindowsPath(name.replace("$b", header.stem))
    files = {path.name.lower(): path for path in header.parent.iterdir() if path.is_file()}
    return files.get(named.name.lower()) or files.get((header.stem + named.suffix).lower())


def _check_size(data: Path, header: Sections, channels: int) -> None:
    common, size = header["Common Infos"], data.stat().st_size
    if common.get("dataformat", "BINARY") != "BINARY":
        return
    value_type = header["Binary Infos"].get("binaryformat", "")
    if value_type not in _SAMPLE_BYTES:
        raise RecordingError(f"its binary format {value_type!r} is not one of {[*_SAMPLE_BYTES]}")
    held, rest = divmod(size, channels * _SAMPLE_BYTES[value_type])
    if rest or held < stated_number(common.get("datapoints", "0"), "its length", int):
        if common.get("dataorientation") == "VECTORIZED":
            raise RecordingError(f"{data.name} is cut off, and stored channel after channel")
        log.warning("%s is cut off; its first %d samples are read", data.name, held)


def _take_units(entries: dict[str, str], channels: int) -> list[str]:
    """Each channel's unit. The entries then say volts, so that MNE leaves the numbers alone."""
    units = []
    for key in (f"ch{number + 1}" for number in range(channels)):
        if key not in entries:
            raise RecordingError(f"its header does not describe {key.title()} of {channels}")
        name, reference, resolution, unit, *_ = map(str.strip, (entries[key] + ",,,").split(","))
        if re.match(r"\d", unit):
            raise RecordingError(
                f"{key.title()} has a decimal comma in its resolution: use a point"
            )
        entries[key] = f"{name},{reference},{resolution or 1},V"
        # A µ that was saved in one encoding and read in another keeps its V.
        garbled = not microvolts_per(unit) and re.fullmatch(r"[^ -~]+V|\?V", unit)
        units.append("uV" if garbled or not unit else unit)
    return units

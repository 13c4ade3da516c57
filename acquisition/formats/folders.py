"""Which files in a folder are recordings, and which only accompany one."""

import re
from pathlib import Path

_RECORDING = re.compile(r"[^.].*\.(xdf|dat|mat|set|vhdr|[ebg]df|fif|fif\.gz|csv|tsv|txt)", re.I)
_COMPANION = re.compile(
    r"((.*_)?(events|channels|electrodes|scans|sessions)|participants)\.tsv"  # BIDS
    r"|(readme|licen[sc]e|changes|sha\d*sums).*",
    re.IGNORECASE,
)
_BCIPY = {"raw_data.csv", "triggers.txt"}


def is_recording(path: Path) -> bool:
    """By its name alone."""
    brainvision_samples = path.suffix.lower() == ".dat" and path.with_suffix(".vhdr").exists()
    later_part = (
        path.suffix == ".fif" and path.with_stem(path.stem.rpartition("-")[0] or "-").exists()
    )
    named = _RECORDING.fullmatch(path.name) and not _COMPANION.fullmatch(path.name)
    return bool(named) and not (brainvision_samples or later_part)


def recordings_in(folder: Path) -> list[Path]:
    """At any depth, in the order of their names."""
    entries = sorted(path for path in folder.iterdir() if not path.name.startswith("."))
    if {path.name for path in entries} >= _BCIPY:  # the rest are its logs and other devices
        return [folder / "raw_data.csv"]
    files = [path for path in entries if not path.is_dir() and is_recording(path)]
    inner = [path for path in entries if path.is_dir() and path.resolve() not in _above(path)]
    return sorted([*files, *(file for path in inner for file in recordings_in(path))])


def _above(path: Path) -> set[Path]:
    """A link to one of these would lead round in a circle."""
    return {parent.resolve() for parent in path.absolute().parents}

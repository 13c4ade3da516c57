"""Text files as people save them. Every text format is decoded here, and nowhere else."""

import codecs
import logging
from pathlib import Path
from typing import TextIO

log = logging.getLogger(__name__)

_MARKS = [
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
]


def open_text(path: Path) -> TextIO:
    """Open UTF-8, UTF-16 or UTF-32, marked or not, or else Windows-1252, with any line ends."""
    return path.open(encoding=_encoding(path), errors="replace")


def read_text(path: Path) -> str:
    with open_text(path) as file:
        return file.read().rstrip("\x1a")  # DOS ended its files with Control-Z


def _encoding(path: Path) -> str:
    with path.open("rb") as file:
        start = file.read(2**22)
    for mark, encoding in _MARKS:
        if start.startswith(mark):
            return encoding
    for zeros, encoding in ((start[1:200:2], "utf-16-le"), (start[0:200:2], "utf-16-be")):
        if zeros.count(0) > len(zeros) / 2:
            return encoding
    text = codecs.getincrementaldecoder("utf-8")("replace").decode(start, len(start) < 2**22)
    faults = text.count("\N{REPLACEMENT CHARACTER}")
    if 2 * faults > len(text) - len(text.encode("ascii", "ignore")):
        log.warning("%s is not Unicode, and is read as Windows-1252: check its accents", path.name)
        return "cp1252"
    if faults:
        log.warning("%s has %d characters that are not valid UTF-8", path.name, faults)
    return "utf-8-sig"

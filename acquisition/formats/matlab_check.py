"""A look at a .mat file's structure before SciPy loads it.

SciPy's reader trusts the sizes and type codes in a file: a damaged one can make it allocate
gigabytes, or crash the interpreter.
"""

import io
import math
import struct
import zlib
from collections.abc import Set
from pathlib import Path

from acquisition.errors import RecordingError, parsed_by
from acquisition.stream import MAX_VALUES

_COMPRESSED = 15
_NUMERIC_CLASSES = range(6, 16)
_COMPLEX = 0x800
_BYTES_PER_VALUE = {1: 1, 2: 1, 3: 2, 4: 2, 5: 4, 6: 4, 7: 4, 9: 8, 12: 8, 13: 8}
_BEST_COMPRESSION = 1032  # zlib can do no better
_PEEK = 4096


def check_structure(path: Path, wanted: Set[str]) -> set[str]:
    """Return those of the wanted variables that the file holds, having checked them."""
    size, found = path.stat().st_size, set()
    with path.open("rb") as file:
        header = file.read(128)
        if header.startswith(b"MATLAB 7.3"):
            raise RecordingError("it is in MATLAB's 7.3 format: save it again with the option -v7")
        order = "<" if header.endswith(b"IM") else ">"
        while file.tell() < size:
            kind, length = struct.unpack(order + "II", file.read(8).ljust(8, b"\xff"))
            if (end := file.tell() + length) > size:
                raise RecordingError("it is cut off, and a MATLAB file cannot be read in part")
            start = file.read(min(length, _PEEK))
            if kind == _COMPRESSED:
                with parsed_by("zlib"):
                    start = zlib.decompressobj().decompress(start, _PEEK)[8:]
                length *= _BEST_COMPRESSION
            try:
                found |= _check_variable(io.BytesIO(start), order, length, wanted)
            except struct.error:
                raise RecordingError("it is damaged: a variable's header is cut off") from None
            file.seek(end)
    return found


def _check_variable(start: io.BytesIO, order: str, room: int, wanted: Set[str]) -> set[str]:
    def tag() -> tuple[int, int, int]:
        """The next element's type, its length, and the bytes that it takes with padding."""
        (kind,) = struct.unpack(order + "I", start.read(4))
        if kind >> 16:  # the short form holds its length beside its type
            return kind & 0xFFFF, kind >> 16, 4
        (length,) = struct.unpack(order + "I", start.read(4))
        return kind, length, length + -length % 8

    def element() -> bytes:
        _, length, padded = tag()
        if length > _PEEK:
            raise RecordingError("it is damaged: a variable has an impossible header")
        return start.read(padded)[:length]

    flags, dimensions, name = element(), element(), element().decode("latin-1")
    if name not in wanted:
        return set()
    (flag,) = struct.unpack(order + "I", flags[:4])
    if flag & 0xFF not in _NUMERIC_CLASSES or flag & _COMPLEX:
        return set()
    values = math.prod(struct.unpack(f"{order}{len(dimensions) // 4}I", dimensions))
    kind, length, _ = tag()
    if kind not in _BYTES_PER_VALUE or length != values * _BYTES_PER_VALUE[kind] or length > room:
        raise RecordingError(f"it is damaged: {name} claims more or other values than it holds")
    if values > MAX_VALUES:
        raise RecordingError(f"{name} has {values} values; the limit is {MAX_VALUES}")
    return {name}

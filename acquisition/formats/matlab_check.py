"""A look at a .mat file's structure before SciPy loads it.

SciPy's reader trusts the sizes and type codes in a file: a damaged one can make it allocate
gigabytes, or crash the interpreter.
"""

import math
import re
import struct
import zlib
from collections.abc import Iterator
from pathlib import Path

from acquisition.errors import RecordingError, parsed_by
from acquisition.stream import MAX_VALUES

_MATRIX, _COMPRESSED = 14, 15
_CELL, _STRUCT, _CHAR, _NUMERIC, _OPAQUE = 1, 2, 4, range(6, 16), (3, 5, 16, 17)
_COMPLEX = 0x800
_BYTES_PER_VALUE = {1: 1, 2: 1, 3: 2, 4: 2, 5: 4, 6: 4, 7: 4, 9: 8, 12: 8, 13: 8}
_TEXT_TYPES = {1, 2, 4, 16, 17, 18}
_DEEPEST = 30
_PEEK = 4096

Element = tuple[int, memoryview]


def check_structure(path: Path, wanted: re.Pattern[str]) -> set[str]:
    """Return those of the wanted variables that the file holds, having checked them."""
    size, found = path.stat().st_size, set()
    with path.open("rb") as file:
        header = file.read(128)
        if header.startswith(b"MATLAB 7.3"):
            raise RecordingError("it is in MATLAB's 7.3 format: save it again with the option -v7")
        order = "<" if header.endswith(b"IM") else ">"
        while file.tell() < size:
            kind, length = struct.unpack(order + "II", file.read(8).ljust(8, b"\xff"))
            if file.tell() + length > size:
                raise RecordingError("it is cut off, and a MATLAB file cannot be read in part")
            stored = file.read(length)
            start = _unpacked(stored, _PEEK) if kind == _COMPRESSED else memoryview(stored)
            if wanted.fullmatch(name := _name(start, order)):
                whole = _unpacked(stored, 8 * MAX_VALUES) if kind == _COMPRESSED else start
                _check(whole, order, name)
                found.add(name)
    return found


def _unpacked(stored: bytes, most: int) -> memoryview:
    with parsed_by("zlib"):
        return memoryview(zlib.decompressobj().decompress(stored, most))[8:]


def _elements(data: memoryview, order: str) -> Iterator[Element]:
    place = 0
    while place < len(data):
        kind, length = struct.unpack(order + "II", bytes(data[place : place + 8]).ljust(8, b"\xff"))
        start, end = place + 8, place + 8 + length + -length % 8
        if kind >> 16:  # the short form holds its length beside its type
            kind, length, start, end = kind & 0xFFFF, kind >> 16, place + 4, place + 8
        if start + length > min(end, len(data)):
            raise RecordingError("it is damaged: a variable claims more than it holds")
        yield kind, data[start : start + length]
        place = end


def _name(variable: memoryview, order: str) -> str:
    header = [data for _, (_, data) in zip(range(3), _elements(variable, order), strict=False)]
    if len(header) < 3 or len(header[0]) != 8:
        raise RecordingError("it is damaged: a variable has an impossible header")
    return bytes(header[2]).decode("latin-1")


def _check(variable: memoryview, order: str, name: str, depth: int = 0) -> None:
    if depth and not len(variable):
        return
    _name(variable, order)
    (_, flags), (_, sizes), _, *parts = _elements(variable, order)
    (flag,) = struct.unpack(order + "I", flags[:4])
    dimensions = struct.unpack(f"{order}{len(sizes) // 4}I", sizes[: len(sizes) // 4 * 4])
    if depth > _DEEPEST or not _fits(flag, math.prod(dimensions), parts, order):
        raise RecordingError(f"it is damaged: {name} claims more or other values than it holds")
    for kind, data in parts:
        if kind == _MATRIX:
            _check(data, order, name, depth + 1)


def _fits(flag: int, values: int, parts: list[Element], order: str) -> bool:
    kinds, form = [kind for kind, _ in parts], flag & 0xFF
    if form in _NUMERIC:
        sized = (len(data) == values * _BYTES_PER_VALUE.get(kind, -1) for kind, data in parts)
        known = set(kinds) <= set(_BYTES_PER_VALUE)
        return len(parts) == 1 + bool(flag & _COMPLEX) and known and all(sized)
    if form == _CHAR:
        return len(parts) == 1 and kinds[0] in _TEXT_TYPES and values <= max(len(parts[0][1]), 99)
    if form == _CELL:
        return len(parts) == values and set(kinds) <= {_MATRIX}
    if form == _STRUCT and len(parts) >= 2 and len(parts[0][1]) == 4:
        (width,) = struct.unpack(order + "I", parts[0][1])
        fields = len(parts[1][1]) // width if width else -1
        return set(kinds[2:]) <= {_MATRIX} and len(parts) - 2 == values * fields and values < 2**20
    return form in _OPAQUE and set(kinds) <= {*_BYTES_PER_VALUE, *_TEXT_TYPES, _MATRIX}

"""XDF's framing: a file is "XDF:" and then chunks, each with a length and a tag."""

import struct
from collections.abc import Iterator
from enum import IntEnum
from typing import BinaryIO

MAGIC = b"XDF:"


class Tag(IntEnum):
    FILE_HEADER = 1
    STREAM_HEADER = 2
    SAMPLES = 3
    CLOCK_OFFSET = 4
    BOUNDARY = 5
    STREAM_FOOTER = 6


def pack_count(count: int) -> bytes:
    return struct.pack("<BB", 1, count) if count < 256 else struct.pack("<BI", 4, count)


def read_count(file: BinaryIO) -> int | None:
    """A number of variable width; None if there is no valid one here."""
    width = int.from_bytes(file.read(1))
    digits = file.read(width)
    return int.from_bytes(digits, "little") if width in (1, 4, 8) and len(digits) == width else None


def pack_chunk(tag: Tag, content: bytes, stream: int | None = None) -> bytes:
    head = struct.pack("<H", tag) if stream is None else struct.pack("<HI", tag, stream)
    return pack_count(len(head) + len(content)) + head + content


def walk_chunks(file: BinaryIO, size: int) -> Iterator[tuple[int, int]]:
    """Yield the tag and the end of each whole chunk, with the file at its content."""
    file.seek(len(MAGIC))
    while (length := read_count(file)) and length >= 2 and (end := file.tell() + length) <= size:
        tag = int.from_bytes(file.read(2), "little")
        if tag not in set(Tag):
            return
        yield tag, end
        file.seek(end)

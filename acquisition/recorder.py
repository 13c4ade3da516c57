"""Writes a live run to an XDF file, on a thread of its own."""

import errno
import logging
import os
import queue
import shutil
import struct
import threading
import time
from functools import partial
from pathlib import Path
from typing import BinaryIO
from xml.etree.ElementTree import Element, SubElement, tostring

import msgspec
import numpy as np

from acquisition.formats import journal
from acquisition.formats.xdf_chunks import MAGIC, Tag, pack_chunk, pack_count
from acquisition.recording import Marker
from acquisition.stream import Chunk, StreamInfo

log = logging.getLogger(__name__)

FLUSH_S = 0.2
SYNC_S = 5.0  # what a power cut may cost; a killed process loses only what was not flushed
RESERVE_BYTES = 500_000_000  # left free, or a tenth of a small disk
MAX_BACKLOG = 100_000  # chunks waiting for a disk that has hung

_EEG, _MARKERS = 1, 2
_STAMPED = 8  # the width of a sample's stamp


class Recorder:
    """Appends raw samples and markers to a new file, which opens at any moment, footers or not.

    A disk that fails or nearly fills up gives a warning and ends the recording, never the run.
    """

    def __init__(self, path: Path, info: StreamInfo) -> None:
        self.path = path
        self._info = info
        self._queue: queue.SimpleQueue[Chunk | Marker] = queue.SimpleQueue()
        self._spans: dict[int, dict[str, float]] = {_EEG: {}, _MARKERS: {}}
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="recorder")
        self._thread.start()

    def write(self, item: Chunk | Marker) -> None:
        if self._closing.is_set():
            return
        self._queue.put(item)
        if self._queue.qsize() > MAX_BACKLOG:
            self._give_up("the disk does not keep up")

    def close(self) -> None:
        self._closing.set()
        self._thread.join()

    def _count(self, items: list[Chunk | Marker]) -> None:
        for item in items:
            is_chunk = isinstance(item, Chunk)
            stamps_s = item.stamps_s if isinstance(item, Chunk) else [item.time_s]
            if len(stamps_s):
                span = self._spans[_EEG if is_chunk else _MARKERS]
                span["sample_count"] = span.get("sample_count", 0) + len(stamps_s)
                span.setdefault("first_timestamp", float(stamps_s[0]))
                span["last_timestamp"] = float(stamps_s[-1])

    def _footers(self) -> bytes:
        empty = {"first_timestamp": 0, "last_timestamp": 0, "sample_count": 0}
        return b"".join(
            pack_chunk(Tag.STREAM_FOOTER, tostring(_fill(Element("info"), **span or empty)), stream)
            for stream, span in self._spans.items()
        )

    def _give_up(self, reason: str) -> None:
        self._closing.set()
        log.warning("The recording %s has stopped (%s). The run goes on.", self.path.name, reason)

    def _run(self) -> None:
        try:
            self.path.parent.mkdir(0o700, parents=True, exist_ok=True)
            _check_room(self.path.parent)
            with open(self.path, "xb", 0, opener=partial(os.open, mode=0o600)) as file:
                _append(file, _headers(self._info))
                synced_s, closing = time.monotonic(), False
                while not closing:
                    closing = self._closing.wait(FLUSH_S)
                    items = [self._queue.get() for _ in range(self._queue.qsize())]
                    _check_room(self.path.parent)
                    _append(file, _pack_samples(items) + _pack_markers(items))
                    self._count(items)
                    if closing:
                        _append(file, self._footers())
                    if closing or time.monotonic() - synced_s > SYNC_S:
                        os.fsync(file.fileno())
                        synced_s = time.monotonic()
        except OSError as error:
            self._give_up(error.strerror or str(error))


def _check_room(folder: Path) -> None:
    disk = shutil.disk_usage(folder)
    if disk.free < min(RESERVE_BYTES, disk.total / 10):
        raise OSError(errno.ENOSPC, "the disk is nearly full, and the rest is kept for the text")


def _append(file: BinaryIO, data: bytes) -> None:
    """Write all of the data or none of it, so that the file ends with a whole chunk."""
    end = file.tell()
    try:
        while data:
            data = data[file.write(data) :]
    except OSError:
        file.truncate(end)
        raise


def _pack_samples(items: list[Chunk | Marker]) -> bytes:
    chunks = [item for item in items if isinstance(item, Chunk) and len(item.stamps_s)]
    if not chunks:
        return b""
    samples = np.concatenate([chunk.samples for chunk in chunks])
    row = [("width", "u1"), ("stamp", "<f8"), ("values", "<f4", samples.shape[1:])]
    rows = np.empty(len(samples), row)
    rows["width"], rows["values"] = _STAMPED, samples
    rows["stamp"] = np.concatenate([chunk.stamps_s for chunk in chunks])
    return pack_chunk(Tag.SAMPLES, pack_count(len(rows)) + rows.tobytes(), _EEG)


def _pack_markers(items: list[Chunk | Marker]) -> bytes:
    markers = [(item.time_s, item.text.encode()) for item in items if isinstance(item, Marker)]
    rows = [struct.pack("<Bd", _STAMPED, t) + pack_count(len(text)) + text for t, text in markers]
    return (
        pack_chunk(Tag.SAMPLES, pack_count(len(rows)) + b"".join(rows), _MARKERS) if rows else b""
    )


def _headers(info: StreamInfo) -> bytes:
    eeg = _header(info.name, "EEG", len(info.channels), info.rate_hz, "float32")
    description = SubElement(eeg, "desc")
    channels = SubElement(description, "channels")
    for column, label in enumerate(info.channels):
        voltage = info.in_microvolts and column in info.eeg + info.reference
        unit, kind = "microvolts" if voltage else "unknown", "EEG" if column in info.eeg else "AUX"
        _fill(SubElement(channels, "channel"), label=label, unit=unit, type=kind)
    own = SubElement(description, "speller", format=str(journal.FORMAT_VERSION))
    own.text = msgspec.json.encode(info).decode()
    markers = _header(journal.STREAM_NAME, "Markers", 1, 0, "string")

    data = MAGIC + pack_chunk(Tag.FILE_HEADER, tostring(_fill(Element("info"), version="1.0")))
    for stream, header in ((_EEG, eeg), (_MARKERS, markers)):
        data += pack_chunk(Tag.STREAM_HEADER, tostring(header), stream)
        data += pack_chunk(Tag.CLOCK_OFFSET, struct.pack("<dd", 0, 0), stream)  # one clock
    return data


def _header(name: str, kind: str, channels: int, rate_hz: float, value_type: str) -> Element:
    return _fill(
        Element("info"),
        name=name,
        type=kind,
        channel_count=channels,
        nominal_srate=rate_hz,
        channel_format=value_type,
    )


def _fill(parent: Element, **children: object) -> Element:
    for tag, value in children.items():
        SubElement(parent, tag).text = "".join(c for c in str(value) if c.isprintable())
    return parent

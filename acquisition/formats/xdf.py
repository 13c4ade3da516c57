"""XDF files, our own and LabRecorder's.

pyxdf decodes the samples and applies the clock offsets. A first pass over the chunks finds where a
cut file ends and how many samples to make room for, so that they are held in memory only once.
"""

import io
import logging
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import msgspec
import numpy as np
import pyxdf

from acquisition.errors import RecordingError, parsed_by, stated_number
from acquisition.formats import journal
from acquisition.formats.options import ReadOptions
from acquisition.formats.xdf_chunks import Tag, read_count, walk_chunks
from acquisition.montage import Montage, roles_of, signals_in
from acquisition.recording import Marker, Recording
from acquisition.roles import Role, role_by_name
from acquisition.stream import MAX_CHANNELS, Array, StreamInfo, check_limits
from acquisition.timing.steps import settle_steps

log = logging.getLogger(__name__)
logging.getLogger("pyxdf").setLevel(logging.CRITICAL)  # what matters, we detect and say ourselves

_BYTES_PER_VALUE = {"int8": 1, "int16": 2, "int32": 4, "int64": 8, "float32": 4, "double64": 8}
_BYTES_PER_VALUE["string"] = 2  # at the least


class _Prefix(io.FileIO):
    """A file that ends after its first `length` bytes."""

    def __init__(self, path: Path, length: int) -> None:
        super().__init__(path)
        self._length = length

    def readinto(self, buffer: Any) -> int | None:
        return super().readinto(memoryview(buffer)[: max(0, self._length - self.tell())])


def read(path: Path, options: ReadOptions) -> Recording:
    headers, counts, length = _survey(path)
    eeg = _choose_stream(headers, counts, options.stream)
    info, gains = _describe(headers[eeg], options)
    check_limits(len(info.channels), info.rate_hz, counts[eeg])
    samples = np.empty((counts[eeg], len(info.channels)), np.float32)
    filled = 0

    def keep(values: Any, stamps_s: Array, header: Any, stream: int) -> tuple[Any, Array, Any]:
        nonlocal filled
        if stream != eeg:
            return values, stamps_s, header
        samples[filled : filled + len(values)] = values * gains
        filled += len(values)
        return np.empty((len(values), 0)), stamps_s, header

    wanted = [eeg, *(stream for stream, header in headers.items() if _holds_markers(header))]
    with io.BufferedReader(_Prefix(path, length)) as file, parsed_by("pyxdf"):
        loaded, _ = pyxdf.load_xdf(file, wanted, on_chunk=keep, dejitter_timestamps=False)
    streams = {stream["info"]["stream_id"]: stream for stream in loaded}
    decoded = Counter({n: len(stream["time_stamps"]) for n, stream in streams.items()})
    if eeg not in streams or any(counts[n] - decoded[n] not in (0, 1) for n in wanted):
        raise RecordingError("it is damaged: some of its chunks cannot be decoded")

    stamps_s = streams.pop(eeg)["time_stamps"]
    roles = roles_of(info, signals_in(headers[eeg]))
    recording = Recording(info, samples[: len(stamps_s)], stamps_s, roles=roles)
    sources: dict[str, list[Marker]] = {}
    for number, stream in streams.items():
        for name, found in _fields(headers[number], stream, options.marker_column).items():
            if name == journal.STREAM_NAME:
                recording = journal.apply_journal(recording, found)
            else:  # a stream that was started again has the same name
                sources[name] = [*sources.get(name, ()), *found]
    recording = settle_steps(recording, list(sources.values()), path.name)
    return replace(recording, marker_sources=sources)


def _fields(
    header: Element, stream: Mapping[str, Any], wanted: Sequence[str]
) -> dict[str, list[Marker]]:
    """The markers in each channel of a stream, but for those that only hold its times again."""
    name, signals = header.findtext("name", ""), signals_in(header)
    fields, stamps_s = {}, stream["time_stamps"].tolist()
    for column, signal in enumerate(signals):
        values = [sample[column] for sample in stream["time_series"]]
        texts = [value if isinstance(value, str) else f"{value:g}" for value in values]
        own = f"{name}/{signal.label or column + 1}" if len(signals) > 1 else name
        if len(signals) == 1 or own in wanted or role_by_name(signal.label) != Role.TIME:
            fields[own] = list(map(Marker, stamps_s, texts))
    return fields


def _survey(path: Path) -> tuple[dict[int, Element], Counter[int], int]:
    """Each stream's header and number of samples, and where the last sound chunk ends."""
    headers: dict[int, Element] = {}
    counts: Counter[int] = Counter()
    size, length = path.stat().st_size, 0
    with path.open("rb") as file:
        for tag, end in walk_chunks(file, size):
            stream = int.from_bytes(file.read(4), "little")
            if tag == Tag.STREAM_HEADER:
                text = file.read(max(0, end - file.tell())).decode(errors="replace")
                headers[stream] = _parse_header(text)
            elif tag == Tag.SAMPLES:
                count = read_count(file)
                if stream not in headers or count is None:
                    break
                if count * _least_sample_bytes(headers[stream]) > end - file.tell():
                    break
                counts[stream] += count
            length = end
    if length < size and counts:
        log.warning("%s is cut off or damaged; its first %d bytes are read", path.name, length)
    return headers, counts, length


def _parse_header(text: str) -> Element:
    with parsed_by("the XML parser"):
        header = ElementTree.fromstring(text)
    stated_number(header.findtext("channel_count", "0"), "a stream's number of channels", int)
    stated_number(header.findtext("nominal_srate", "0"), "a stream's rate")
    if header.findtext("channel_format") not in _BYTES_PER_VALUE:
        raise RecordingError("it is damaged: a stream's values have no known type")
    return header


def _least_sample_bytes(header: Element) -> int:
    channels = int(header.findtext("channel_count", "0"))
    if not 1 <= channels <= MAX_CHANNELS:
        raise RecordingError(f"a stream has {channels} channels; 1 to {MAX_CHANNELS} are supported")
    return 1 + channels * _BYTES_PER_VALUE[header.findtext("channel_format", "")]


def _holds_markers(header: Element) -> bool:
    irregular = float(header.findtext("nominal_srate", "0")) == 0
    return irregular or header.findtext("channel_format") == "string"


def _choose_stream(headers: Mapping[int, Element], counts: Counter[int], name: str) -> int:
    signals = [n for n, header in headers.items() if counts[n] and not _holds_markers(header)]
    names = ", ".join(repr(headers[n].findtext("name", "")) for n in signals)
    if name:
        matches = [n for n in signals if headers[n].findtext("name") == name]
    else:
        matches = [
            n for n in signals if headers[n].findtext("type", "").upper() == "EEG"
        ] or signals
    if not signals:
        raise RecordingError("it holds no EEG: none of its streams has regular samples")
    if len(matches) != 1:
        raise RecordingError(f"choose its EEG stream with --stream: it has {names}")
    return matches[0]


def _describe(header: Element, options: ReadOptions) -> tuple[StreamInfo, Array]:
    info, gains = options.montage.apply_to_xml(header)
    if (own := header.find("desc/speller")) is not None:
        journal.check_version(stated_number(own.get("format", ""), "its format", int))
        if options.montage == Montage():  # as it was decoded live
            with parsed_by("msgspec"):
                info = msgspec.json.decode(own.text or "", type=StreamInfo)
            if len(info.channels) != len(gains):
                raise RecordingError("it is damaged: its header gives two numbers of channels")
    return info, gains

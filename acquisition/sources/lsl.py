"""An amplifier that publishes its samples over Lab Streaming Layer."""

import math
import time
from typing import Any
from xml.etree import ElementTree

import numpy as np

from acquisition import lsl
from acquisition.errors import AcquisitionError, SourceError
from acquisition.lsl import pylsl
from acquisition.montage import Montage
from acquisition.presets import preset_for
from acquisition.publisher import Role, receive_script
from acquisition.sources.base import NO_STREAM_ADVICE, POLL_S, Source
from acquisition.stream import Chunk, StreamInfo

SEARCH_S = 5.0
BUFFER_S = 30


class LslSource(Source):
    """The stream with this name or source id; with neither, the only EEG stream there is.

    It takes raw stamps, since LSL's own smoothing hides gaps, and reconnects by name, since a
    connector that is started again may have a new id.
    """

    def __init__(self, name: str, montage: Montage, markers: bool = False) -> None:
        super().__init__()
        self._name = name
        self._montage = montage
        self._markers = markers
        self._inlet: Any = None
        self._search_s = SEARCH_S
        self._end_s = math.inf
        self._ended = self._subscribed = False

    def open(self) -> StreamInfo:
        stream = self._find()
        with lsl.talking_to(stream.name()):
            self._inlet = pylsl.StreamInlet(stream, BUFFER_S, recover=False, as_numpy=True)
            try:
                header = ElementTree.fromstring(self._inlet.info(lsl.TIMEOUT_S).as_xml())
                self._info, self._gains = self._montage.apply_to_xml(header)
            except (AcquisitionError, ElementTree.ParseError, ValueError) as error:
                raise SourceError(f"stream {stream.name()}: {error}") from error
            self._inlet.time_correction(lsl.TIMEOUT_S)  # only the first one takes long
        trusted = self._markers or lsl.is_local(stream)  # no stranger may ask for what is typed
        role = header.findtext("desc/speller_simulator") if trusted else None
        self.wants_markers = role == Role.PARTICIPANT
        self.real_time = role != Role.RECORDING
        if role == Role.RECORDING and not self.script:
            self.script, self._end_s = receive_script(stream.source_id(), self.clock)
        self._subscribed = False
        if self.real_time:  # a recording would begin to play
            self._subscribe()
        self._offset_s = lsl.lsl_to_clock_s(self.clock)
        self._name, self._search_s = self._name or stream.name(), 0.0
        return self._info

    def read(self) -> Chunk | None:
        if self._ended:
            return None
        self._subscribe()
        time.sleep(POLL_S)
        with lsl.talking_to(self._info.name):
            samples, stamps_s = self._inlet.pull_chunk(0.0, math.ceil(self._info.rate_hz / 2))
            if not len(stamps_s):
                return Chunk.empty(len(self._gains))
            stamps_s = stamps_s + self._inlet.time_correction(lsl.TIMEOUT_S) + self._offset_s
        self._ended = stamps_s[-1] >= self._end_s
        return Chunk(np.multiply(samples, self._gains, dtype=np.float32), stamps_s)

    def close(self) -> None:
        self._inlet = None

    def _subscribe(self) -> None:
        if not self._subscribed:
            with lsl.talking_to(self._info.name):
                self._inlet.open_stream(lsl.TIMEOUT_S)
            self._subscribed = True

    def _find(self) -> lsl.Stream:
        deadline_s = time.monotonic() + self._search_s
        while True:
            streams = lsl.find_streams()
            matches = [s for s in streams if lsl.has_samples(s) and self._is_wanted(s)]
            if matches or time.monotonic() > deadline_s:
                break
        if len(matches) > 1:
            names = ", ".join(f"{s.name()} (id {s.source_id() or 'none'})" for s in matches)
            raise SourceError(f"several streams fit: choose one as lsl:NAME or lsl:ID from {names}")
        if not matches:
            seen = ", ".join(f"{s.name()} ({s.type()})" for s in streams) or "none at all"
            wanted = f"called {self._name}" if self._name else "of type EEG"
            raise SourceError(
                f"no LSL stream {wanted} was found (seen: {seen}). {NO_STREAM_ADVICE}"
            )
        return matches[0]

    def _is_wanted(self, stream: lsl.Stream) -> bool:
        if not self._name:
            known = preset_for(stream.name(), stream.channel_count()).first
            return bool(stream.type().upper() == "EEG" or known)
        return self._name.casefold() in (stream.name().casefold(), stream.source_id().casefold())

"""The thread that empties a source into the ring buffer, and revives it when it falls silent."""

import threading
import time
from typing import Self

import numpy as np

from acquisition.errors import AcquisitionError, SourceError
from acquisition.ring import RingBuffer
from acquisition.sources.base import Source
from acquisition.stream import Chunk, StreamInfo
from acquisition.timing.arrival import ArrivalCheck

BUFFER_S = 30
SILENCE_S = 1.2  # longer than the pause between any amplifier's bursts
RECONNECT_S = 3.0
RETRY_S = 0.5


class AcquisitionThread:
    """Reads one source until it is closed. As a context manager, it waits for the connection.

    Attributes
    ----------
    info, ring
        The stream and its samples, once `connected` is true.
    problem
        Why no samples are coming, or "" while they are.
    stalls, arrival
        How often the samples have stopped for a while, and what was wrong with their stamps.
    ended
        Whether a recording has been played to its end.
    arrived
        Set whenever there is news; the reader clears it.
    """

    info: StreamInfo
    ring: RingBuffer
    arrival: ArrivalCheck

    def __init__(self, source: Source) -> None:
        self.source = source
        self.problem = ""
        self.stalls = 0
        self.ended = False
        self.arrived = threading.Event()
        self._columns: list[int] | None = None
        self._failure: Exception | None = None
        self._opened = threading.Event()
        self._wanted = threading.Event()
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._run, name="acquisition")
        self._thread.start()

    def connected(self, timeout_s: float | None = 0) -> bool:
        """Whether the source is open. Raises what made it fail, if it did."""
        opened = self._opened.wait(timeout_s)
        if self._failure:
            raise self._failure
        return opened

    def start_playing(self) -> None:
        """A source that plays a recording is not read until this, so none of it is missed."""
        self._wanted.set()

    def close(self, *, wait: bool = True) -> None:
        self._closing.set()
        self._wanted.set()
        if wait:
            self._thread.join()

    @property
    def closed(self) -> bool:
        return not self._thread.is_alive()

    def __enter__(self) -> Self:
        try:
            self.connected(timeout_s=None)
        except BaseException:
            self.close()
            raise
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _run(self) -> None:
        try:
            self.info = self.source.open()
            self.ring = RingBuffer(round(BUFFER_S * self.info.rate_hz), len(self.info.channels))
            self.arrival = ArrivalCheck(self.info.name, self.info.rate_hz)
            self._opened.set()
            if not self.source.real_time:
                self._wanted.wait()
            while not (self._closing.is_set() or self.ended):
                try:
                    self._read()
                except SourceError as error:
                    self._reconnect(str(error))
        except Exception as error:  # raised again by `connected`, in the thread that asks
            self._failure = error
        finally:
            self._opened.set()
            self.arrived.set()
            self.source.close()

    def _read(self) -> None:
        heard_s = time.monotonic()
        while not self._closing.is_set():
            if not self.source.live and self.ring.unread > self.ring.capacity // 2:
                self._closing.wait(0.005)
            elif (chunk := self.source.read()) is None:
                self.ended = True
                return
            elif len(chunk.stamps_s):
                self.ring.write(self._arrange(self._checked(chunk)))
                heard_s = time.monotonic()
                self._tell("")
            elif self.source.live and (silent_s := time.monotonic() - heard_s) > SILENCE_S:
                self._tell(f"{self.info.name} has stopped sending")
                if silent_s > RECONNECT_S:
                    raise SourceError(self.problem)

    def _reconnect(self, problem: str) -> None:
        self._tell(problem)
        while not self._closing.is_set():
            self.source.close()
            try:
                self._adopt(self.source.open())
            except AcquisitionError as error:
                self._tell(str(error))
                self._closing.wait(RETRY_S)
            else:
                self.arrival.restart()
                return

    def _adopt(self, new: StreamInfo) -> None:
        """Accept a stream that has come back, perhaps with its channels in another order."""
        if new.rate_hz != self.info.rate_hz or not set(new.channels) & set(self.info.eeg_channels):
            raise SourceError(
                f"{new.name} came back with another rate or other channels: "
                f"set it to {self.info.rate_hz:g} Hz and {' '.join(self.info.eeg_channels)}"
            )
        columns = {name: column for column, name in enumerate(new.channels)}
        self._columns = [columns.get(name, -1) for name in self.info.channels]

    def _checked(self, chunk: Chunk) -> Chunk:
        if not (self.source.live and self.source.real_time):
            return chunk
        clock = self.source.clock
        stamps_s = np.asarray(chunk.stamps_s, float)
        return Chunk(chunk.samples, self.arrival.correct(stamps_s, clock.now_s(), clock.speed))

    def _arrange(self, chunk: Chunk) -> Chunk:
        if self._columns is None:
            return chunk
        padded = np.pad(chunk.samples, [(0, 0), (0, 1)], constant_values=np.nan)
        return Chunk(padded[:, self._columns], chunk.stamps_s)

    def _tell(self, problem: str) -> None:
        self.stalls += bool(problem and not self.problem)
        self.problem = problem
        self.arrived.set()

"""The buffer between the thread that reads the amplifier and the thread that decodes."""

import threading

import numpy as np

from acquisition.errors import OverrunError
from acquisition.stream import Chunk


class RingBuffer:
    """A preallocated queue of samples that overwrites the oldest, and says so."""

    def __init__(self, capacity: int, channels: int) -> None:
        self.capacity = capacity
        self._samples = np.zeros((capacity, channels), np.float32)
        self._stamps_s = np.zeros(capacity)
        self._written = 0
        self._read = 0
        self._lock = threading.Lock()

    @property
    def unread(self) -> int:
        return self._written - self._read

    def write(self, chunk: Chunk) -> None:
        count = len(chunk.stamps_s)
        kept = min(count, self.capacity)
        with self._lock:
            self._written += count
            rows = np.arange(self._written - kept, self._written) % self.capacity
            self._samples[rows] = chunk.samples[count - kept :]
            self._stamps_s[rows] = chunk.stamps_s[count - kept :]

    def read(self) -> Chunk:
        """Return a copy of every sample not yet read.

        Raises
        ------
        OverrunError
            Once for each overrun. What was left is stale by then, and is dropped too.
        """
        with self._lock:
            if (lost := self.unread) > self.capacity:
                self._read = self._written
                raise OverrunError(lost)
            rows = np.arange(self._read, self._written) % self.capacity
            self._read = self._written
            return Chunk(self._samples[rows], self._stamps_s[rows])

    def skip(self) -> None:
        """Forget what has not been read."""
        with self._lock:
            self._read = self._written

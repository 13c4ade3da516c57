"""A recording played as if it were an amplifier."""

import math
import time

from acquisition.recording import Recording
from acquisition.sources.base import POLL_S, Source
from acquisition.stream import Chunk, StreamInfo

FASTEST = 1e6


class ReplaySource(Source):
    """Gives a recording's samples with their own stamps, at the pace of `clock`.

    `speed` may be infinite. Set `clock.speed` to change it later, or to 0 to pause.
    """

    live = real_time = False

    def __init__(self, recording: Recording, speed: float = 1.0) -> None:
        super().__init__(min(speed, FASTEST))
        self.recording = recording
        self._position = 0
        self._start_s: float | None = None

    def open(self) -> StreamInfo:
        return self.recording.info

    def read(self) -> Chunk | None:
        recording, start = self.recording, self._position
        if start >= len(recording.stamps_s):
            return None
        if self._start_s is None:
            self._start_s = self.clock.now_s()
        rate_hz = recording.info.rate_hz
        due = math.floor((self.clock.now_s() - self._start_s) * rate_hz)
        self._position = min(due, start + math.ceil(rate_hz))
        if self._position == due:
            time.sleep(POLL_S)
        rows = slice(start, self._position)
        return Chunk(recording.samples[rows], recording.stamps_s[rows])

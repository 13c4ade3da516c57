"""What every source of samples provides."""

from abc import ABC, abstractmethod

from acquisition.clock import Clock
from acquisition.recording import Trial
from acquisition.stream import Chunk, StreamInfo

POLL_S = 0.01  # how long a source that has to be polled sleeps between reads


NO_STREAM_ADVICE = (
    "Start the amplifier's LSL program, and link it. If it is on another computer, let it through "
    "the firewall at both ends, or name that computer under KnownPeers in lsl_api.cfg."
)


class Source(ABC):
    """An amplifier, real or not. One thread calls all of its methods.

    Attributes
    ----------
    clock
        The clock that its stamps are on. Flashes must be stamped on it too.
    live
        False for a source that can wait for its reader, and so never loses samples.
    wants_markers
        True for a simulated person in another process, who sees the matrix by its markers.
    real_time
        False for samples that are played at a pace of their own, from the first `read` on.
    script
        For a recording that another process plays, the trials that go with its samples.
    """

    live = True
    real_time = True
    wants_markers = False
    script: tuple[Trial, ...] = ()

    def __init__(self, speed: float = 1.0) -> None:
        self.clock = Clock(speed)

    @abstractmethod
    def open(self) -> StreamInfo:
        """Connect, or raise `SourceError`. Called again, after `close`, to reconnect."""

    @abstractmethod
    def read(self) -> Chunk | None:
        """Return the new samples, perhaps none, within 0.1 s; None once the stream has ended."""

    def close(self) -> None:  # noqa: B027 (not every source holds something)
        """Let go of the device. Safe to call at any time."""

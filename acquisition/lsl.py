"""Lab Streaming Layer: finding streams, and sending and receiving markers."""

import socket
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import Any

from acquisition.clock import Clock
from acquisition.errors import SourceError
from acquisition.recording import Marker

try:
    import pylsl as pylsl
    from pylsl.util import LostError
except (ImportError, RuntimeError, OSError) as error:
    raise SourceError(
        "LSL cannot be used, because its library liblsl does not load: install it, and name its "
        "file in PYLSL_LIB. BrainFlow boards and recordings work without it."
    ) from error

RESOLVE_S = 1.0  # what it takes for every stream to answer
TIMEOUT_S = 3.0

Stream = Any  # pylsl's description of a stream on the network


def find_streams() -> list[Stream]:
    return sorted(pylsl.resolve_streams(RESOLVE_S), key=lambda stream: stream.name())


def has_samples(stream: Stream) -> bool:
    return bool(stream.nominal_srate() > 0 and stream.channel_format() != pylsl.cf_string)


def is_local(stream: Stream) -> bool:
    return bool(stream.hostname() == socket.gethostname())


def lsl_to_clock_s(clock: Clock) -> float:
    """What to add to a time on LSL's clock to get ours. Both are monotonic."""
    return float(clock.now_s() - pylsl.local_clock())


@contextmanager
def talking_to(name: str) -> Iterator[None]:
    """Turns pylsl's errors into ours."""
    try:
        yield
    except LostError as error:
        raise SourceError(f"the connection to {name} was lost") from error
    except (pylsl.util.TimeoutError, pylsl.util.InternalError) as error:
        raise SourceError(f"{name} does not answer: check the firewall at both ends") from error


class MarkerOutlet:
    """Publishes markers that are stamped on `clock`."""

    def __init__(self, name: str, clock: Clock) -> None:
        stream = pylsl.StreamInfo(name, "Markers", 1, 0, "string", uuid.uuid4().hex)
        self._outlet = pylsl.StreamOutlet(stream)
        self._offset_s = lsl_to_clock_s(clock)

    def write(self, marker: Marker) -> None:
        self._outlet.push_sample([marker.text], marker.time_s - self._offset_s)

    def wait_for_listener(self, timeout_s: float) -> bool:
        return bool(self._outlet.wait_for_consumers(timeout_s))

    def close(self) -> None:
        """Take the stream off the network now, and not when the garbage is next collected."""
        del self._outlet


class MarkerInlet:
    """Follows the newest marker stream of a name, whenever there is one."""

    def __init__(self, name: str, clock: Clock) -> None:
        self._name = name
        self._resolver = pylsl.ContinuousResolver(pred="type='Markers'", forget_after=2.0)
        self._offset_s = lsl_to_clock_s(clock)
        self._inlet: Any = None
        self._correction_s = 0.0
        self._tried: set[str] = set()

    def read(self) -> list[Marker]:
        self._subscribe()
        try:
            texts, stamps_s = self._inlet.pull_chunk() if self._inlet else ([], [])
        except LostError:
            self._inlet = None
            return []
        return [
            Marker(t + self._offset_s + self._correction_s, v[0])
            for v, t in zip(texts, stamps_s, strict=True)
        ]

    def _subscribe(self) -> None:
        for stream in sorted(self._resolver.results(), key=lambda stream: stream.created_at()):
            if stream.name() == self._name and stream.uid() not in self._tried:
                self._tried.add(stream.uid())
                with suppress(SourceError), talking_to(self._name):
                    inlet = pylsl.StreamInlet(stream)
                    self._correction_s, self._inlet = inlet.time_correction(TIMEOUT_S), inlet

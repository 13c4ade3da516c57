"""Samples published as a real LSL stream, shaped as an amplifier's connector would send them."""

import math
import time
import uuid
from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import StrEnum

import msgspec
import numpy as np

from acquisition import lsl
from acquisition.clock import Clock
from acquisition.electrodes import PAPERS_MONTAGE
from acquisition.lsl import pylsl
from acquisition.presets import BIOSEMI_32, BIOSEMI_LABELS
from acquisition.recording import Marker, Recording, Trial
from acquisition.stream import Chunk, StreamInfo


class Role(StrEnum):
    """What a simulated stream says in its header that it is."""

    PARTICIPANT = "participant"
    RECORDING = "recording"


@dataclass(frozen=True)
class Connector:
    """How a make of amplifier appears on LSL.

    Attributes
    ----------
    electrodes, rate_hz
        For a simulated participant. A recording keeps its own.
    labels
        What the connector calls the inputs of those electrodes, if not by their names.
    before, after
        Idle channels around the EEG.
    offsets_uv
        The spread of the electrodes' steady offsets.
    """

    name: str = "Simulated"
    electrodes: Sequence[str] = PAPERS_MONTAGE
    rate_hz: float = 256.0
    chunk_s: float = 0.02
    labels: Sequence[str] = ()
    before: Sequence[str] = ()
    after: Sequence[str] = ()
    offsets_uv: float = 0.0


CONNECTORS = {
    "plain": Connector(),
    "gusbamp": Connector("g.USBamp", chunk_s=1 / 32, after=["Digital IOs"]),
    "biosemi": Connector(
        "BioSemi",
        BIOSEMI_32,
        2048.0,
        chunk_s=0.013,
        labels=BIOSEMI_LABELS,
        before=["Trig1"],
        after=[f"EX{number}" for number in range(1, 9)],
        offsets_uv=15_000,
    ),
}


class Publisher:
    """An outlet for chunks of the stream `info`, which are stamped on `clock`."""

    def __init__(self, info: StreamInfo, connector: Connector, role: Role, clock: Clock) -> None:
        self.source_id = uuid.uuid4().hex
        renamed = dict(zip(connector.electrodes, connector.labels, strict=False))
        if not set(renamed) <= set(info.channels):
            renamed = {}
        labels = [*connector.before, *(renamed.get(c, c) for c in info.channels), *connector.after]
        others = set(info.channels) - set(info.eeg_channels)
        stream = pylsl.StreamInfo(
            connector.name, "EEG", len(labels), info.rate_hz, "float32", self.source_id
        )
        stream.set_channel_labels(labels)
        stream.set_channel_types(["AUX" if label in others else "EEG" for label in labels])
        stream.set_channel_units("microvolts" if info.in_microvolts else "unknown")
        stream.desc().append_child_value("speller_simulator", role)
        self._outlet = pylsl.StreamOutlet(stream)
        self._offset_s = lsl.lsl_to_clock_s(clock)
        self._padding = [(0, 0), (len(connector.before), len(connector.after))]
        self._offsets_uv = np.zeros(len(info.channels))
        self._offsets_uv[list(info.eeg)] = connector.offsets_uv * np.sin(np.array(info.eeg) + 1)

    @property
    def has_listener(self) -> bool:
        return bool(self._outlet.have_consumers())

    def write(self, chunk: Chunk) -> None:
        if not len(chunk.stamps_s):
            return
        samples = np.pad(chunk.samples + self._offsets_uv, self._padding)
        self._outlet.push_chunk(samples, (chunk.stamps_s - self._offset_s).tolist())


class _Script(msgspec.Struct):
    """A recording's flashes, without their labels, and the span of its stamps."""

    trials: tuple[Trial, ...]
    first_s: float
    last_s: float


def script_stream(source_id: str) -> str:
    return f"Flashes of {source_id}"


def script_marker(recording: Recording, start_s: float) -> Marker:
    """Tells a speller which flashes go with a recording whose first sample is at `start_s`."""
    trials = tuple(trial.without_labels() for trial in recording.trials)
    script = _Script(trials, float(recording.stamps_s[0]), float(recording.stamps_s[-1]))
    return Marker(start_s, msgspec.json.encode(script).decode())


def receive_script(source_id: str, clock: Clock) -> tuple[tuple[Trial, ...], float]:
    """The trials of a recording that is being published, on our clock, and when it will end."""
    inlet = lsl.MarkerInlet(script_stream(source_id), clock)
    deadline_s = time.monotonic() + 2 * lsl.TIMEOUT_S
    while not (markers := inlet.read()):
        if time.monotonic() > deadline_s:
            return (), math.inf
        time.sleep(0.02)
    script = msgspec.json.decode(markers[-1].text, type=_Script)
    shift_s = markers[-1].time_s - script.first_s
    trials = tuple(
        replace(
            trial, flashes=tuple(replace(f, onset_s=f.onset_s + shift_s) for f in trial.flashes)
        )
        for trial in script.trials
    )
    return trials, script.last_s + shift_s - 0.002  # two estimates of a clock differ a little

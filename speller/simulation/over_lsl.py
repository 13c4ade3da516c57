"""An amplifier in a process of its own: the simulated participant, or a recording, over LSL.

Each is a generator of the seconds to sleep before its next step.
"""

import json
import math
from collections import deque
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from acquisition import Chunk, Recording
from acquisition.clock import Clock
from acquisition.formats.journal import STREAM_NAME
from acquisition.lsl import MarkerInlet, MarkerOutlet
from acquisition.publisher import Connector, Publisher, Role, script_marker, script_stream
from acquisition.sources.simulated import REACTION_S, SimulatedSource
from acquisition.timing.bad_link import BadLink
from speller.engine.layout import Layout
from speller.errors import SpellerError
from speller.simulation.participant import Participant

LIGHT_UV = 1000.0
SCRIPT_EVERY_S = 0.5


def publish_participant(
    source: SimulatedSource,
    connector: Connector,
    wishes: str,
    layout: Layout,
    delay_s: float | None,
    link: BadLink | None = None,
) -> Iterator[float]:
    """Send EEG that answers to a speller's flashes, for ever.

    With a `delay_s`, flashes are seen that much later, by the person and by a channel "Photo".
    A `link` spoils the stream on its way.
    """

    if "{private}" in wishes.lower():
        raise SpellerError("private writing sends no markers, so it needs --source simulated")

    def respond(onset_s: float, attended: bool) -> None:
        source.see(onset_s + (delay_s or 0), attended)

    participant = Participant(wishes, layout, respond)
    info = source.open()
    if delay_s is not None:
        info = replace(info, channels=(*info.channels, "Photo"))
    publisher = Publisher(info, connector, Role.PARTICIPANT, source.clock)
    markers = MarkerInlet(STREAM_NAME, source.clock)
    flashes: deque[tuple[float, float]] = deque(maxlen=10)
    while True:
        yield connector.chunk_s
        for marker in markers.read():
            event = json.loads(marker.text)
            if event["event"] == "run":
                participant = Participant(wishes, layout, respond)
            elif event["event"] == "flash":
                flashes.append((marker.time_s + (delay_s or 0), event["duration_s"]))
            participant.hear(marker)
        samples, stamps_s = source.until(source.clock.now_s() - REACTION_S)
        if delay_s is not None:
            light = np.zeros(len(stamps_s))
            for onset_s, duration_s in flashes:
                light[(stamps_s >= onset_s) & (stamps_s < onset_s + duration_s)] = LIGHT_UV
            samples = np.column_stack([samples, light])
        publisher.write(link.carry(Chunk(samples, stamps_s)) if link else Chunk(samples, stamps_s))


def publish_recording(recording: Recording, connector: Connector, speed: float) -> Iterator[float]:
    """Send a recording once, from when somebody listens; from the start again if they all leave.

    Its flashes are sent on a second stream, which a speller reads before it listens to the samples.
    """
    clock, rate_hz = Clock(), recording.info.rate_hz
    publisher = Publisher(recording.info, connector, Role.RECORDING, clock)
    script = MarkerOutlet(script_stream(publisher.source_id), clock)
    size = max(1, round(connector.chunk_s * rate_hz * speed))
    sent = 0
    while sent < len(recording.stamps_s):
        while not (publisher.has_listener or script.wait_for_listener(0)):
            yield 0.05
        sent, told_s, first_stamp_s, start_s = 0, 0.0, clock.now_s(), math.inf
        marker = script_marker(recording, first_stamp_s)
        while sent < len(recording.stamps_s):
            yield connector.chunk_s / 2
            if clock.now_s() - told_s > SCRIPT_EVERY_S:
                script.write(marker)
                told_s = clock.now_s()
            if publisher.has_listener:
                start_s = min(start_s, clock.now_s())
            elif start_s < math.inf:
                break
            while sent + size <= (clock.now_s() - start_s) * speed * rate_hz:
                rows = slice(sent, sent := sent + size)
                stamps_s = recording.stamps_s[rows] - recording.stamps_s[0] + first_stamp_s
                publisher.write(Chunk(recording.samples[rows], stamps_s))
    end_s = clock.now_s() + 5
    while publisher.has_listener and clock.now_s() < end_s:  # let the last samples arrive
        yield 0.05

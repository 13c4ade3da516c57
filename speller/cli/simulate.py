"""`speller simulate`"""

import math
import time
from argparse import Namespace
from contextlib import suppress
from dataclasses import fields, replace

from acquisition.publisher import CONNECTORS
from acquisition.sources.simulated import SimulatedSource
from acquisition.timing.bad_link import BadLink, Mischief
from speller.cli import choices, output
from speller.engine.layout import load_layout
from speller.errors import SpellerError
from speller.simulation.over_lsl import publish_participant, publish_recording

FASTEST = 20.0  # a speller's buffer holds 30 s, and must be able to keep up


def run(options: Namespace) -> None:
    connector = CONNECTORS[options.like]
    connector = replace(connector, name=options.name or connector.name)
    if options.file:
        recording = choices.recording(options.file, options)
        steps = publish_recording(recording, connector, choices.speed(options, FASTEST))
    elif options.speed not in (None, 1):
        raise SpellerError("the simulated participant lives in real time: --speed is for a FILE")
    else:
        source = SimulatedSource(
            options.seed,
            channels=connector.electrodes,
            rate_hz=connector.rate_hz,
            strength=options.strength,
        )
        delay_s = None if options.delay_ms is None else options.delay_ms / 1000
        wishes, layout = choices.wishes(options), load_layout(options.layout)
        link = _bad_link(options, connector.rate_hz)
        steps = publish_participant(source, connector, wishes, layout, delay_s, link)

    next(steps)  # the stream exists from here on
    announcement = f"Publishing lsl:{connector.name}. Control-C stops it."
    output.show(options, {"source": f"lsl:{connector.name}"}, announcement)
    end_s = time.monotonic() + (options.seconds or math.inf)
    with suppress(KeyboardInterrupt):
        for pause_s in steps:
            if time.monotonic() > end_s:
                break
            time.sleep(pause_s)


def _bad_link(options: Namespace, rate_hz: float) -> BadLink | None:
    given = {field.name: getattr(options, field.name, None) for field in fields(Mischief)}
    asked = {name: value for name, value in given.items() if value is not None}
    return BadLink(Mischief(**asked), rate_hz, options.seed) if asked else None

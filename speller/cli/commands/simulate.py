"""`speller simulate`"""

from __future__ import annotations

import math
import time
from argparse import ArgumentParser, Namespace
from contextlib import suppress
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING

from speller.cli import output
from speller.cli.options import flags
from speller.cli.options.unused_flags import Rule, flags_of
from speller.cli.options.values import within
from speller.errors import SpellerError

if TYPE_CHECKING:
    from acquisition.timing.bad_link import BadLink

FASTEST = 20.0  # a speller's buffer holds 30 s, and must be able to keep up
SUMMARY = "publish the simulated participant, or a recording, over LSL"


def _fault_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("faults, to rehearse with").add_argument
    add("--lose", type=within(0, 0.9), metavar="SHARE", help="of the packets")
    add("--packet", type=within(1, 10_000, int), metavar="N", help="samples in one (12)")
    add("--stamps", choices=["exact", "arrival", "counted"], help="how the samples are stamped")
    add(
        "--step-s",
        dest="steps_s",
        type=within(-1e6, 1e6),
        nargs="+",
        action="extend",
        metavar="S",
        help="clock steps",
    )
    add("--every-s", type=within(1, 1e6), metavar="S", help="from one step to the next (20)")


UNUSED = [
    flags.NO_DATA,
    Rule(
        ["--text", "--seed", "--layout", "--strength", "--delay-ms", *flags_of(_fault_flags)],
        lambda o: o.file,
        "a recording is played as it was made",
    ),
    Rule(
        flags_of(flags.reading),
        lambda o: not o.file,
        "it is for reading a FILE, and --like shapes the simulated participant's stream",
    ),
    Rule(["--every-s"], lambda o: not o.steps_s, "there is no --step-s"),
]


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, nargs="?", metavar="FILE", help="a recording to play")
    add("--like", choices=["plain", "gusbamp", "biosemi"], default="plain", help="the amplifier")
    add("--name", help="the stream's name")
    add("--layout", default="writing", help="the layout that the participant knows")
    add("--seconds", type=within(0.1, 1e9), metavar="N", help="stop after so long")
    add("--strength", type=within(0, 100), default=1.0, help="of the response; 1 is typical")
    add("--delay-ms", type=within(0, 400), metavar="MS", help="a delay, and a Photo channel")
    _fault_flags(parser)
    flags.simulated_text(parser)
    flags.seed(parser)
    flags.speed(parser)
    flags.reading(parser)


def run(options: Namespace) -> None:
    from acquisition.publisher import CONNECTORS
    from acquisition.sources.simulated import SimulatedSource
    from speller.cli.options import resolve
    from speller.simulation.over_lsl import publish_participant, publish_recording
    from speller.writing.keys.added_keys import full_layout
    from speller.writing.settings import Writing

    connector = CONNECTORS[options.like]
    connector = replace(connector, name=options.name or connector.name)
    if options.file:
        recording = resolve.recording(options.file, options)
        steps = publish_recording(recording, connector, resolve.speed(options, FASTEST))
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
        wishes, layout = resolve.wishes(options), full_layout(Writing(options.layout))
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
    from acquisition.timing.bad_link import BadLink, Mischief

    given = {field.name: getattr(options, field.name, None) for field in fields(Mischief)}
    asked = {name: value for name, value in given.items() if value is not None}
    return BadLink(Mischief(**asked), rate_hz, options.seed) if asked else None

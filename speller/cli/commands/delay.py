"""`speller delay`"""

import math
import tempfile
from argparse import ArgumentParser, Namespace
from dataclasses import replace
from pathlib import Path

from speller.cli import output
from speller.cli.options import flags
from speller.cli.options.values import within

PER_SEQUENCE = 12
SUMMARY = "measure the screen's delay with a photodiode"
UNUSED = [flags.NO_WINDOW]


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--channel", required=True, metavar="NAME", help="the input that has the photodiode")
    add("--flashes", type=within(10, 1000, int), default=30, metavar="N")
    flags.screen(parser)
    flags.amplifier(parser)


def run(options: Namespace) -> None:
    from acquisition import read_recording
    from speller.calibration.copy_spelling import CueSettings
    from speller.cli import running
    from speller.cli.options import resolve
    from speller.live.photodiode import STIMULI, find_channel, measure_delay
    from speller.people.folders import DataFolder
    from speller.people.person import GUEST
    from speller.people.settings import Settings
    from speller.workflows.calibrating import CuedRun
    from speller.workflows.connection import Connection

    data, setup = DataFolder(options.data_dir), resolve.setup(options)
    cue_settings = CueSettings(
        sequences=math.ceil(options.flashes / PER_SEQUENCE), text="p", stop_early=False
    )
    running.check_screen(options)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "delay.xdf")
        with Connection(data, setup) as connection:
            find_channel(options.channel, (info := connection.info).channels)
            plan = CuedRun(connection, data.person(GUEST), Settings(STIMULI), cue_settings).plan
            plan = replace(
                plan, title="Measuring delay", record_to=path, give_up_s=math.inf
            )  # it needs no cap
            running.perform(connection.acquisition, plan, options)
        delay = measure_delay(read_recording(path), options.channel)
    data.save_delay(info.name, delay.median_s)
    delay_ms, jitter_ms = 1000 * delay.median_s, 1000 * delay.jitter_s
    output.show(
        options,
        {"delay_ms": delay_ms, "jitter_ms": jitter_ms, "flashes": delay.flashes},
        f"The light comes {delay_ms:.0f} ms after a flash's stamp, give or take {jitter_ms:.1f}.",
        f"That is now stored for {info.name}. Calibrate again if it has changed.",
    )

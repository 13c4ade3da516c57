"""`speller replay`"""

import logging
import math
from argparse import Namespace

from acquisition.sources.replay import ReplaySource
from acquisition.thread import AcquisitionThread
from speller.cli import choices, output, running
from speller.live.replay import replay_plan
from speller.live.run import Run

log = logging.getLogger(__name__)


def run(options: Namespace) -> None:
    choices.person(options)
    recording = choices.recording(options.file, options)
    model = choices.model(options, recording.run.get("model"))
    deciding = {name: getattr(options, name) for name in ("sequences", "error_rate", "language")}
    plan, transcript = running.transcribed(replay_plan(recording, model, **deciding), options)
    if not any(trial.matrix for trial in recording.trials):
        log.warning(
            "%s has no flashes with row and column codes, so it spells nothing. "
            "`speller inspect` lists its markers.",
            options.file,
        )
    running.check_screen(options)
    speed = options.speed or (math.inf if options.headless else 1.0)
    if options.headless and speed == math.inf:
        with output.progress("Replaying") as progress, Run(recording.info, plan) as offline:
            offline.play(recording, progress=progress)
    else:
        with AcquisitionThread(ReplaySource(recording, speed)) as acquisition:
            running.perform(acquisition, plan, options, f"Replay of {options.file.name}")
    output.show(options, transcript.summary(), transcript.text)

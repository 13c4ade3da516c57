"""`speller replay`"""

import logging
import math
from argparse import ArgumentParser, Namespace

from speller.cli import output
from speller.cli.options import flags, unused_flags
from speller.cli.options.unused_flags import Rule

log = logging.getLogger(__name__)

SUMMARY = "play a recording as an amplifier, and decode it"
UNUSED = [
    flags.NO_WINDOW,
    flags.FIXED_COUNT,
    Rule(["--user", "--data-dir"], lambda o: o.model, "--model names the model"),
    Rule(
        ["--model", "--user", "--data-dir"],
        lambda o: o.uncalibrated,
        "--uncalibrated uses no model",
    ),
]


def add_flags(parser: ArgumentParser) -> None:
    flags.file(parser)
    flags.user_or_model(parser)
    flags.uncalibrated(parser)
    parser.add_argument(
        "--learn", action="store_true", help="learn and recover as a live run would"
    )
    flags.speed(parser)
    flags.screen(parser)
    flags.decision(parser)
    flags.reading(parser)


def run(options: Namespace) -> None:
    from acquisition.sources.replay import ReplaySource
    from acquisition.thread import AcquisitionThread
    from speller.calibration.self_training import learner_for
    from speller.cli import running
    from speller.cli.options import resolve
    from speller.live.replay import began_uncalibrated, replay_plan
    from speller.live.run import Run
    from speller.live.transcript import Transcript
    from speller.system.background import Inline

    recording = resolve.recording(options.file, options)
    model, learner = None, None
    if not (options.uncalibrated or began_uncalibrated(recording)):
        model = resolve.model(options, recording.run.get("model"))
    elif not options.uncalibrated:
        unused_flags.warn(
            options, ["--model"], "the run began with no model, and holds those it learnt"
        )
    if options.learn or options.uncalibrated:
        learner = learner_for(model, recording.info, Inline())
    deciding = {name: getattr(options, name) for name in ("sequences", "error_rate", "language")}
    plan = replay_plan(recording, model, learner=learner, **deciding)
    plan = running.transcribed(plan, transcript := Transcript(keep_all=options.json), options)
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
            running.perform(acquisition, plan, options, escape_closes=True)
    output.show(options, transcript.summary(), transcript.text)

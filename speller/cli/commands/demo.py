"""`speller demo`"""

from argparse import ArgumentParser, Namespace
from contextlib import ExitStack, closing

from speller.cli import output
from speller.cli.options import flags
from speller.cli.options.unused_flags import Rule

FASTEST_IN_WINDOW = 20.0
SUMMARY = "calibrate and spell with the simulated participant"
UNUSED = [
    flags.NO_DATA,
    flags.NO_WINDOW,
    flags.NO_SOUND,
    flags.NOTHING_DRAWN,
    flags.FIXED_COUNT,
    Rule(["--speed"], lambda o: o.headless, "a headless demo runs as fast as it can"),
]


def add_flags(parser: ArgumentParser) -> None:
    flags.simulated_text(parser)
    flags.uncalibrated(parser)
    flags.predictor(parser)
    flags.seed(parser)
    flags.speed(parser)
    flags.screen(parser)
    flags.decision(parser)
    flags.stimuli(parser)
    flags.conversation(parser)


def run(options: Namespace) -> None:
    from acquisition.thread import AcquisitionThread
    from speller.cli import running
    from speller.cli.options import resolve
    from speller.live.run import Run
    from speller.live.transcript import Transcript
    from speller.people.settings import Settings
    from speller.workflows.demo import Demo
    from speller.writing.prediction import predictors
    from speller.writing.prediction.neural import NeuralPredictor

    running.check_screen(options)
    settings = resolve.settings(options, Settings())
    demo = Demo(resolve.wishes(options, settings), settings, options.seed)
    folder = predictors.ready_folder(settings.writing.predictor, settings.writing.language)
    with ExitStack() as held:
        neural = predictors.in_this_process(folder)
        if folder and not options.headless:
            neural = held.enter_context(closing(NeuralPredictor(folder)))
        with output.progress("Calibrating the simulated participant") as progress:
            model = None if options.uncalibrated else demo.calibrate(progress)
        speed = 1.0 if options.headless else resolve.speed(options, FASTEST_IN_WINDOW)
        watch = None if options.headless else held.enter_context(demo.watch())
        source, plan = demo.spelling(model, speed, neural, watch)
        plan = running.transcribed(plan, transcript := Transcript(keep_all=options.json), options)
        if options.headless:
            held.enter_context(Run(source.info, plan)).simulate(source)
        else:
            acquisition = held.enter_context(AcquisitionThread(source))
            running.perform(acquisition, plan, options, escape_closes=True)
    summary = {**transcript.summary(), "said": transcript.said, "simulated": True}
    output.show(options, summary, f"The simulated participant wrote: {transcript.text}")

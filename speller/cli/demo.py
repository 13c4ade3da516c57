"""`speller demo`"""

from argparse import Namespace
from contextlib import ExitStack, closing

from acquisition.thread import AcquisitionThread
from speller.cli import choices, output, running
from speller.live.run import Run
from speller.people.settings import Settings
from speller.workflows.demo import Demo
from speller.writing.prediction import predictors
from speller.writing.prediction.neural import NeuralPredictor

FASTEST_IN_WINDOW = 20.0


def run(options: Namespace) -> None:
    running.check_screen(options)
    settings = choices.settings(options, Settings())
    demo = Demo(choices.wishes(options, settings), settings, options.seed)
    folder = predictors.ready_folder(settings.writing.predictor, settings.writing.language)
    with ExitStack() as held:
        neural = predictors.in_this_process(folder)
        if folder and not options.headless:
            neural = held.enter_context(closing(NeuralPredictor(folder)))
        with output.progress("Calibrating the simulated participant") as progress:
            model = None if options.uncalibrated else demo.calibrate(progress)
        speed = 1.0 if options.headless else choices.speed(options, FASTEST_IN_WINDOW)
        source, plan = demo.spelling(model, speed, neural)
        plan, transcript = running.transcribed(plan, options)
        if options.headless:
            held.enter_context(Run(source.info, plan)).simulate(source)
        else:
            acquisition = held.enter_context(AcquisitionThread(source))
            running.perform(acquisition, plan, options, "Demo, with simulated EEG")
    summary = {**transcript.summary(), "said": transcript.said, "simulated": True}
    output.show(options, summary, f"The simulated participant wrote: {transcript.text}")

"""`speller demo`"""

from argparse import Namespace

from acquisition.thread import AcquisitionThread
from speller.cli import choices, output, running
from speller.live.run import Run
from speller.people.settings import Settings
from speller.workflows.demo import Demo

FASTEST_IN_WINDOW = 20.0


def run(options: Namespace) -> None:
    running.check_screen(options)
    demo = Demo(choices.wishes(options), choices.settings(options, Settings()), options.seed)
    with output.progress("Calibrating the simulated participant") as progress:
        model = demo.calibrate(progress)
    source, plan = demo.spelling(
        model, 1.0 if options.headless else choices.speed(options, FASTEST_IN_WINDOW)
    )
    plan, transcript = running.transcribed(plan, options)
    if options.headless:
        with Run(source.info, plan) as offline:
            offline.simulate(source)
    else:
        with AcquisitionThread(source) as acquisition:
            running.perform(acquisition, plan, options, "Demo, with simulated EEG")
    summary = {**transcript.summary(), "simulated": True}
    output.show(options, summary, f"The simulated participant wrote: {transcript.text}")

"""`speller spell`"""

from argparse import Namespace

from acquisition.sources import make_source
from acquisition.thread import AcquisitionThread
from speller.cli import choices, output, running
from speller.people.folders import DataFolder
from speller.simulation.participant import WISHES
from speller.workflows.connection import Desk


def run(options: Namespace) -> None:
    person, model = choices.person(options), choices.model(options)
    settings = choices.settings(options, person.settings())
    setup = choices.setup(options, settings.setup)
    running.check_screen(options)
    with AcquisitionThread(source := make_source(setup)) as acquisition:
        desk = Desk(DataFolder(options.data_dir), person, source, acquisition.info, setup.markers)
        plan = desk.spelling(
            settings,
            model,
            wishes=options.text or WISHES,
            selections=options.selections,
            until_done=True,
            keep_model=not options.model,
        )
        plan, transcript = running.transcribed(plan, options)
        running.perform(acquisition, plan, options, f"{person.name} is spelling")
    summary = {**transcript.summary(), "recording": str(plan.record_to)}
    output.show(options, summary, transcript.text)

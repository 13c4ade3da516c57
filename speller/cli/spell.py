"""`speller spell`"""

from argparse import Namespace

from speller.cli import choices, idle_flags, output, running
from speller.people.folders import DataFolder
from speller.workflows.connection import Connection
from speller.workflows.spelling import spelling_plan


def run(options: Namespace) -> None:
    person, model = choices.person(options), choices.model(options)
    settings = choices.settings(options, person.settings())
    setup = choices.setup(options, settings.setup)
    running.check_screen(options)
    with Connection(DataFolder(options.data_dir), setup) as connection:
        _warn_of_idle_flags(options, connection)
        plan = spelling_plan(
            connection,
            person,
            settings,
            model,
            wishes=choices.wishes(options),
            selections=options.selections,
            until_done=True,
            keep_model=not options.model,
            script_language=options.language,
        )
        plan, transcript = running.transcribed(plan, options)
        running.perform(connection.acquisition, plan, options, f"{person.name} is spelling")
    summary = {**transcript.summary(), "recording": str(plan.record_to)}
    output.show(options, summary, transcript.text)


def _warn_of_idle_flags(options: Namespace, connection: Connection) -> None:
    if not connection.has_participant:
        idle_flags.warn(options, ["--text"], "only --source simulated can be told what to write")
    if connection.source.script:
        own = ["--layout", "--paradigm", "--on-ms", "--off-ms", "--type-elsewhere"]
        idle_flags.warn(options, own, "the stream plays a recording, with its own flashes and text")

"""`speller spell`"""

from argparse import Namespace

from processing.model import Model
from speller.cli import choices, idle_flags, output, restarting, running
from speller.languages import translate
from speller.people.folders import DataFolder
from speller.workflows.connection import Connection
from speller.workflows.spelling import load_ahead, reconnected_for, spelling_plan, watch_over


def run(options: Namespace) -> int:
    if options.restart and not restarting.is_restartable():
        return restarting.keep_running(options)
    person, model = choices.person(options), _model(options)
    settings = choices.settings(options, person.settings())
    setup = choices.setup(options, settings.setup)
    running.check_screen(options)
    load_ahead(settings.writing)
    data, watch = DataFolder(options.data_dir), watch_over(person, settings)
    connection = (
        running.wait_for(data, setup, watch, options) if options.wait else Connection(data, setup)
    )
    if not connection:
        return 0
    with reconnected_for(model, connection) as connection:
        _warn_of_idle_flags(options, connection)
        plan = spelling_plan(
            connection,
            person,
            settings,
            model,
            watch=watch,
            wishes=choices.wishes(options, settings),
            selections=options.selections,
            until_done=True,
            keep_model=options.uncalibrated or not options.model,
            script_language=options.language,
        )
        plan, transcript = running.transcribed(plan, options)
        title = translate("{name} is spelling", settings.writing.language, name=person.name)
        running.perform(connection.acquisition, plan, options, title)
    recording = str(plan.record_to) if plan.record_to and plan.record_to.exists() else None
    output.show(
        options,
        {**transcript.summary(), "said": transcript.said, "recording": recording},
        transcript.text,
    )
    return 0


def _model(options: Namespace) -> Model | None:
    return None if options.uncalibrated else choices.model(options)


def _warn_of_idle_flags(options: Namespace, connection: Connection) -> None:
    if not connection.has_participant:
        idle_flags.warn(options, ["--text"], "only --source simulated can be told what to write")
    if connection.source.script:
        own = [
            "--layout",
            "--paradigm",
            "--on-ms",
            "--off-ms",
            "--type-elsewhere",
            "--cut-off-s",
            "--sentence-case",
            "--pause-s",
            "--send-enter",
            "--predictor",
        ]
        idle_flags.warn(options, own, "the stream plays a recording, with its own flashes and text")

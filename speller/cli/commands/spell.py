"""`speller spell`"""

from __future__ import annotations

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from speller.cli import output
from speller.cli.options import flags, unused_flags
from speller.cli.options.unused_flags import Rule
from speller.cli.options.values import within
from speller.languages import translate

if TYPE_CHECKING:
    from processing.model import Model
    from speller.workflows.connection import Connection

SUMMARY = "spell live"
UNUSED = [
    flags.NO_WINDOW,
    flags.NO_SOUND,
    flags.NOTHING_DRAWN,
    flags.FIXED_COUNT,
    Rule(
        ["--model", "--no-learning"],
        lambda o: o.uncalibrated,
        "--uncalibrated learns its own model",
    ),
]


def add_flags(parser: ArgumentParser) -> None:
    flags.user_or_model(parser)
    add = parser.add_argument
    add("--selections", type=within(1, 1e9, int), metavar="N", help="stop after so many trials")
    add("--seconds", type=within(0.1, 1e9), metavar="N", help="stop after so long")
    add("--no-learning", dest="learn", action="store_false", default=None, help="never refit")
    add("--type-elsewhere", action="store_true", default=None, help="type into another program")
    add("--send-enter", action="store_true", default=None, help="New line presses Enter there")
    add("--wait", action="store_true", help="wait for the amplifier, however long")
    add("--restart", action="store_true", help="start again after a crash")
    add("--cut-off-s", type=within(1, 600), metavar="N", help="call when cut off so long (30)")
    flags.uncalibrated(parser)
    flags.predictor(parser)
    flags.no_recording(parser)
    flags.simulated_text(parser)
    flags.screen(parser)
    flags.decision(parser)
    flags.amplifier(parser)
    flags.stimuli(parser)
    flags.conversation(parser)


def run(options: Namespace) -> int:
    from speller.cli import restarting, running
    from speller.cli.options import resolve
    from speller.people.folders import DataFolder
    from speller.workflows.connection import Connection
    from speller.workflows.spelling import reconnected_for, spelling_plan, watch_over

    if options.restart and not restarting.is_restartable():
        return restarting.keep_running(options)
    person, model = resolve.person(options), _model(options)
    settings = resolve.settings(options, person.settings())
    setup = resolve.setup(options, settings.setup)
    running.check_screen(options)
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
            wishes=resolve.wishes(options, settings),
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
    from speller.cli.options import resolve

    return None if options.uncalibrated else resolve.model(options)


def _warn_of_idle_flags(options: Namespace, connection: Connection) -> None:
    if not connection.has_participant:
        unused_flags.warn(options, ["--text"], "only --source simulated can be told what to write")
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
        unused_flags.warn(
            options, own, "the stream plays a recording, with its own flashes and text"
        )

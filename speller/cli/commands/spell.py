"""`speller spell`"""

from __future__ import annotations

import logging
import sys
import threading
from argparse import ArgumentParser, Namespace
from contextlib import closing, suppress
from dataclasses import replace
from typing import TYPE_CHECKING

from speller.cli import output
from speller.cli.options import flags, unused_flags
from speller.cli.options.unused_flags import Rule
from speller.cli.options.values import within
from speller.errors import SpellerError
from speller.safety.calls import Cause
from speller.system.notices import Notice

if TYPE_CHECKING:
    from speller.live.run import Plan
    from speller.people.person import Person
    from speller.safety.link import SpellerLink
    from speller.workflows.connection import Connection
    from speller.workflows.spelling import SpellingRequest

log = logging.getLogger(__name__)

SUMMARY = "spell live"
UNUSED = [
    flags.NO_WINDOW,
    flags.NO_SOUND,
    flags.NOTHING_DRAWN,
    flags.FIXED_COUNT,
    Rule(["--switch"], lambda o: o.headless, "--headless hears no keys"),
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
    add("--switch", metavar="NAME", help="the person's key or button, such as F9 or 'Mouse right'")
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
    from speller.cli.options.person import person as named_person
    from speller.people.watch_terms import terms_for
    from speller.safety import link, watchdog
    from speller.safety.outbox import Outbox

    person = named_person(options)
    terms = replace(
        terms_for(person, options.cut_off_s, options.language, options.switch),
        headless=options.headless,
    )
    starter = link.given_address()
    if options.restart or starter:
        restart = (sys.executable, "-m", "speller", *options.arguments)
        terms = replace(terms, restart=restart, amplifier=link.given_amplifier())
    if terms.restart and not starter:
        status = watchdog.watch_in_this_process(terms)
        return output.INTERRUPTED if status is None else status
    with closing(link.SpellerLink(terms, starter)) as watch:
        if terms.restart:  # the watchdog is waiting to hear from us
            watch.start()
        try:
            _spell(options, person, watch)
        except KeyboardInterrupt:
            watch.end_on_signal()
            raise
        except Exception as error:
            watch.fail(error, Cause.FAILED if _can_spell(options, person) else Cause.NO_MODEL)
            watch.withdraw()
            raise
    for label in sorted({letter.label for letter in Outbox(person.folder).waiting().values()}):
        log.warning("A message to %s is still waiting. It is sent when spelling starts.", label)
    return 0


def _can_spell(options: Namespace, person: Person) -> bool:
    from speller.people.model_store import ModelStore

    with suppress(SpellerError, OSError):
        return bool(options.uncalibrated or options.model or ModelStore(person).in_use())
    return True  # for all that is known


def _spell(options: Namespace, person: Person, watch: SpellerLink) -> None:
    from speller.cli import running
    from speller.cli.options import resolve
    from speller.live.transcript import Transcript
    from speller.people.folders import DataFolder
    from speller.workflows.spelling import SpellingOptions, SpellingRequest, setup_in_use

    model = None if options.uncalibrated else resolve.model(options)
    settings = resolve.settings(options, person.settings())
    setup = setup_in_use(watch.terms) or resolve.setup(options, settings.setup)
    setup = replace(setup, markers=options.markers)
    running.check_screen(options)
    transcript, recordings = Transcript(keep_all=options.json), []

    def finish_plan(plan: Plan, connection: Connection) -> Plan:
        _warn_of_unused_flags(options, connection)
        recordings.append(plan.record_to)
        return running.transcribed(plan, transcript, options)

    spelling = SpellingOptions(
        model=model if options.model else None,
        uncalibrated=options.uncalibrated,
        wishes=resolve.wishes(options, settings),
        until_written=options.headless or options.text is not None or not options.restart,
        selections=options.selections,
        seconds=options.seconds,
        script_language=options.language,
        finish_plan=finish_plan,
    )
    data = DataFolder(options.data_dir)
    request = SpellingRequest(data, person, settings, setup, spelling, watch, options.wait)
    if options.headless:
        _spell_headless(request, options)
    else:
        from speller.ui.calls.inputs import switch_name
        from speller.ui.launch import show_spelling

        if options.switch:
            switch_name(options.switch)
        show_spelling(request, fullscreen=options.fullscreen)
    recording = next((str(path) for path in reversed(recordings) if path and path.exists()), None)
    result = {**transcript.summary(), "said": transcript.said, "recording": recording}
    output.show(options, result, transcript.text)


def _spell_headless(request: SpellingRequest, options: Namespace) -> None:
    from speller.cli import running
    from speller.workflows.connection import Connection
    from speller.workflows.spelling import reconnected_for, spelling_plan

    person, settings, watch = request.person, request.settings, request.watch
    model, waiting = request.options.model_for(person), Notice(log, "The amplifier is there.")
    watch.start()
    if request.wait:
        connection = Connection.awaited(
            request.data, request.setup, watch, threading.Event(), waiting.set
        )
        waiting.set("")
    else:
        connection = Connection(request.data, request.setup)
    assert connection
    with reconnected_for(model, connection) as connection:
        plan = spelling_plan(connection, person, settings, model, request.options, watch)
        running.perform(connection.acquisition, plan, options)
    watch.end_on_signal()  # unless the run has ended by itself, only a signal leads here


def _warn_of_unused_flags(options: Namespace, connection: Connection) -> None:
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
            "--night-hours",
            "--night-brightness",
        ]
        unused_flags.warn(
            options, own, "the stream plays a recording, with its own flashes and text"
        )

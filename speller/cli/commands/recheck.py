"""`speller recheck`"""

from argparse import ArgumentParser, Namespace

from speller.cli import output
from speller.cli.options import flags

SUMMARY = "see in a minute whether the model still fits"
UNUSED = [flags.NO_WINDOW]


def add_flags(parser: ArgumentParser) -> None:
    flags.user(parser)
    parser.add_argument(
        "--night", action="store_true", help="say how long Help takes at the night's brightness"
    )
    flags.screen(parser)
    flags.amplifier(parser)


def run(options: Namespace) -> int:
    from speller.cli import running
    from speller.cli.options import resolve
    from speller.people.folders import DataFolder
    from speller.people.model_store import ModelStore
    from speller.workflows.connection import Connection
    from speller.workflows.rechecking import Recheck
    from speller.workflows.spelling import reconnected_for

    data = DataFolder(options.data_dir)
    person = data.person(options.user)
    model, settings = ModelStore(person).load(), person.settings()
    setup = resolve.setup(options, settings.setup)
    running.check_screen(options)
    with reconnected_for(model, Connection(data, setup)) as connection:
        check = Recheck(connection, person, settings, night=options.night)
        view = running.perform(connection.acquisition, check.plan, options)
    fit = check.result(view)
    result = {"fit": fit.outcome, "auc": fit.auc, "advice": fit.advice, "help_s": fit.help_s}
    output.show(options, result, fit.words)
    return int(not fit.is_good)

"""`speller models`"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from speller.cli import output
from speller.cli.options import flags
from speller.cli.options.unused_flags import Rule
from speller.errors import SpellerError

SUMMARY = "list a person's models, and choose the one in use"
UNUSED: list[Rule] = []


def add_flags(parser: ArgumentParser) -> None:
    flags.user(parser)
    parser.add_argument(
        "--use", metavar="MODEL", help="its name, or the number that it begins with"
    )


def run(options: Namespace) -> None:
    from speller.people.folders import DataFolder
    from speller.people.model_store import ModelStore

    models = ModelStore(DataFolder(options.data_dir).person(options.user))
    paths = models.paths()
    if options.use:
        named = [path for path in paths if path.name.startswith(Path(options.use).name)]
        if len(named) != 1:
            names = ", ".join(path.name for path in paths) or "none"
            raise SpellerError(f"--use {options.use} must fit one of the models: {names}")
        models.use(named[0])
    in_use = models.in_use()
    lines = [f"{'in use' if path == in_use else '':8}{path.name}" for path in paths]
    result = {"models": list(map(str, paths)), "in_use": in_use and str(in_use)}
    output.show(options, result, *lines or [f"{options.user} has no model yet."])

"""`speller words`"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from speller.cli import output
from speller.cli.options import flags, values
from speller.cli.options.unused_flags import Rule

SUMMARY = "learn from a person's own writing, or block words"
UNUSED: list[Rule] = []


def add_flags(parser: ArgumentParser) -> None:
    flags.user(parser)
    add = parser.add_argument
    add(
        "--import", dest="files", type=Path, nargs="+", action="extend", metavar="FILE", help="text"
    )
    add("--block", type=values.names, action="extend", default=[], metavar="A,B", help="words")


def run(options: Namespace) -> None:
    from speller.people.folders import DataFolder
    from speller.people.word_store import WordStore

    person = DataFolder(options.data_dir).person(options.user)
    imported = WordStore(person).import_writing(options.files) if options.files else 0
    if options.block:
        WordStore(person).forget(options.block, block=True)
    known, blocked = (
        len(WordStore(person).load().counts[""]),
        list(person.settings().writing.blocked),
    )
    output.show(
        options,
        {"imported": imported, "known": known, "blocked": blocked},
        f"{imported} words were read, and {known} different ones are known of {person.name}.",
        f"Never suggested: {', '.join(blocked) or 'none'}",
    )

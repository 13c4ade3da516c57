"""Builds the parser from the commands' modules."""

import argparse
from argparse import ArgumentParser
from collections.abc import Sequence
from pathlib import Path
from typing import NoReturn

from speller.cli import application
from speller.cli.commands import COMMANDS


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}\nSee {self.prog} --help\n")


def make_parser() -> ArgumentParser:
    parser = _Parser(
        "speller", description="A P300 speller. With no command, it opens the application."
    )
    data_help = "the folder of people's profiles, models and recordings"
    parser.add_argument("--data-dir", type=Path, metavar="DIR", help=data_help)
    parser.set_defaults(perform=application.run, unused=[])
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, module in COMMANDS.items():
        summary = module.SUMMARY
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        command.add_argument("--json", action="store_true", help="print one JSON object only")
        command.add_argument(
            "--data-dir", type=Path, default=argparse.SUPPRESS, metavar="DIR", help=data_help
        )
        module.add_flags(command)
        command.set_defaults(perform=module.run, unused=module.UNUSED)
    return parser


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """The options, with all the `arguments`, and with the flags among them as `given`."""
    options = make_parser().parse_args(arguments)
    options.arguments = list(arguments)
    options.given = {word.partition("=")[0] for word in arguments if word.startswith("--")}
    return options

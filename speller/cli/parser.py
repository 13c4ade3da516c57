"""The commands and their own flags."""

import argparse
from argparse import ArgumentParser
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

from speller import languages
from speller.cli import flags
from speller.cli.flags import within

Flags = Callable[[ArgumentParser], None]


class _Parser(ArgumentParser):
    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: {message}\nSee {self.prog} --help\n")


def _file(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")


def _seed(parser: ArgumentParser) -> None:
    parser.add_argument("--seed", type=within(0, 2**63, int), metavar="N")


def _speed(parser: ArgumentParser) -> None:
    parser.add_argument("--speed", type=flags.speed, metavar="X|max", help="times real time")


def _wishes(parser: ArgumentParser) -> None:
    parser.add_argument("--text", help="what the simulated participant writes")


def _calibrate(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--from",
        dest="files",
        type=Path,
        nargs="+",
        action="extend",
        metavar="FILE",
        help="train on recordings",
    )
    add("--method", default="default", help="see `speller evaluate --list`")
    add("--force", action="store_true", help="save the model even if it is not usable")
    add("--use", action="store_true", help="use it even if it is worse than the one in use")
    add("--report", type=Path, metavar="FILE", help="for the HTML report; by default by the model")
    add("--text", help="the characters to cue in a live run")
    add("--characters", type=within(2, 1000, int), metavar="N", help="or how many to cue")


def _spell(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--selections", type=within(1, 1e9, int), metavar="N", help="stop after so many trials")
    add("--seconds", type=within(0.1, 1e9), metavar="N", help="stop after so long")
    add("--no-learning", dest="learn", action="store_false", default=None, help="never refit")
    add("--type-elsewhere", action="store_true", default=None, help="type into another program")
    add("--send-enter", action="store_true", default=None, help="New line presses Enter there")
    add("--wait", action="store_true", help="wait for the amplifier, however long")
    add("--restart", action="store_true", help="start again after a crash")
    add("--cut-off-s", type=within(1, 600), metavar="N", help="call when cut off so long (30)")


def _recording(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--no-recording", dest="record", action="store_false", default=None, help="keep no EEG"
    )


def _user(parser: ArgumentParser) -> None:
    parser.add_argument("--user", required=True, metavar="NAME")


def _uncalibrated(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--uncalibrated", action="store_true", help="start with no model, and learn"
    )


def _learn(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--learn", action="store_true", help="learn and recover as a live run would"
    )


def _models(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--use", metavar="MODEL", help="its name, or the number that it begins with"
    )


def _words(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add(
        "--import", dest="files", type=Path, nargs="+", action="extend", metavar="FILE", help="text"
    )
    add("--block", type=flags.names, action="extend", default=[], metavar="A,B", help="words")


def _doctor(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--test-sound", action="store_true", help="also sound both alarms, and speak"
    )


def _check(parser: ArgumentParser) -> None:
    parser.add_argument("--seconds", type=within(0.1, 1e9), default=5.0, metavar="N")
    parser.add_argument("--record", type=Path, metavar="FILE", help="save the samples as XDF")


def _delay(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("--channel", required=True, metavar="NAME", help="the input that has the photodiode")
    add("--flashes", type=within(10, 1000, int), default=30, metavar="N")


def _simulate(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("file", type=Path, nargs="?", metavar="FILE", help="a recording to play")
    add("--like", choices=["plain", "gusbamp", "biosemi"], default="plain", help="the amplifier")
    add("--name", help="the stream's name")
    add("--layout", default="writing", help="the layout that the participant knows")
    add("--seconds", type=within(0.1, 1e9), metavar="N", help="stop after so long")
    add("--strength", type=within(0, 100), default=1.0, help="of the response; 1 is typical")
    add("--delay-ms", type=within(0, 400), metavar="MS", help="a delay, and a Photo channel")


def _evaluate(parser: ArgumentParser) -> None:
    add = parser.add_argument
    several = {"type": Path, "nargs": "+", "action": "append", "metavar": "FILE"}
    add("--train", **several, help="one person's recordings; repeat it for each person")  # type: ignore[arg-type]
    add("--test", **several, help="held-out recordings, once for each --train")  # type: ignore[arg-type]
    add("--cohort", type=Path, metavar="FOLDER", help="of people, each a folder or a recording")
    add("--results", type=Path, metavar="DIR", help="where to keep finished ones, to resume")
    add("--scheduler", metavar="ADDRESS", help="of a Dask cluster to run on")
    add("--method", nargs="+", action="extend", metavar="M", help="names, or all")
    add("--list", action="store_true", help="list the methods")
    add("--folds", type=within(2, 100, int), default=4, metavar="N", help="without --test")
    add("--zero-phase", action="store_true", help="filter both ways, as the papers did")
    add("--type", type=Path, metavar="TEXTFILE", help="measure the rate of typing this text")
    add("--language", choices=languages.codes(), default="en", help="of that text")
    add("--repeats", type=within(1, 1000, int), default=5, metavar="N", help="of typing it")
    add("--csv", type=Path, metavar="FILE", help="also write the rows as CSV")
    add("--jobs", type=within(1, 1024, int), metavar="N", help="processes; by default all cores")


def _export(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("out", type=Path, metavar="OUT", help="a .vhdr, .edf or .fif file, or a BIDS folder")
    add("--bids", action="store_true", help="add the recording to the BIDS data set at OUT")
    add("--subject", default="01", help="the BIDS subject")


_READING = [flags.files, flags.montage]
_LIVE = [flags.source, flags.montage]
_SPELLING = [flags.screen, flags.deciding]
COMMANDS: dict[str, tuple[str, list[Flags]]] = {
    "demo": (
        "calibrate and spell with the simulated participant",
        [
            _wishes,
            _uncalibrated,
            flags.predictor,
            _seed,
            _speed,
            *_SPELLING,
            flags.stimuli,
            flags.conversation,
        ],
    ),
    "calibrate": (
        "make a person's model, live or from recordings",
        [
            flags.person,
            _calibrate,
            _recording,
            flags.sequences,
            flags.screen,
            *_LIVE,
            flags.stimuli,
            flags.files,
        ],
    ),
    "spell": (
        "spell live",
        [
            flags.person,
            _spell,
            _uncalibrated,
            flags.predictor,
            _recording,
            _wishes,
            *_SPELLING,
            *_LIVE,
            flags.stimuli,
            flags.conversation,
        ],
    ),
    "replay": (
        "play a recording as an amplifier, and decode it",
        [_file, flags.person, _uncalibrated, _learn, _speed, *_SPELLING, *_READING],
    ),
    "models": ("list a person's models, and choose the one in use", [_user, _models]),
    "words": ("learn from a person's own writing, or block words", [_user, _words]),
    "recheck": ("see in a minute whether the model still fits", [_user, flags.screen, *_LIVE]),
    "check": ("show signal quality, true rate and loss, without flashing", [_check, *_LIVE]),
    "delay": ("measure the screen's delay with a photodiode", [_delay, flags.screen, *_LIVE]),
    "sources": ("list LSL streams and BrainFlow boards", []),
    "doctor": ("check the installation", [_doctor]),
    "simulate": (
        "publish the simulated participant, or a recording, over LSL",
        [_simulate, flags.bad_link, _wishes, _seed, _speed, *_READING],
    ),
    "evaluate": (
        "compare methods, or measure the typing rate",
        [_evaluate, flags.predictor, _seed, *_READING],
    ),
    "inspect": ("describe a recording", [_file, *_READING]),
    "export": ("convert a recording", [_file, _export, *_READING]),
}


def make_parser() -> ArgumentParser:
    parser = _Parser(
        "speller", description="A P300 speller. With no command, it opens the application."
    )
    data_help = "the folder of people's profiles, models and recordings"
    parser.add_argument("--data-dir", type=Path, metavar="DIR", help=data_help)
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, (summary, groups) in COMMANDS.items():
        command = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        command.add_argument("--json", action="store_true", help="print one JSON object only")
        command.add_argument(
            "--data-dir", type=Path, default=argparse.SUPPRESS, metavar="DIR", help=data_help
        )
        for add_flags in groups:
            add_flags(command)
    return parser


def parse(arguments: Sequence[str]) -> argparse.Namespace:
    """The options, with `given` for the flags that were written out."""
    options = make_parser().parse_args(arguments)
    options.arguments = list(arguments)
    options.given = {word.partition("=")[0] for word in arguments if word.startswith("--")}
    return options

"""The groups of flags that several commands take. A flag that is left out is None."""

import argparse
from argparse import ArgumentParser
from pathlib import Path

from speller import languages
from speller.cli.options import values
from speller.cli.options.unused_flags import Rule
from speller.cli.options.values import within

NO_DATA = Rule(["--data-dir"], lambda o: True, "this command uses nobody's stored data")
NO_WINDOW = Rule(["--fullscreen"], lambda o: o.headless, "--headless opens no window")
NO_SOUND = Rule(
    ["--voice", "--voice-speed", "--volume"], lambda o: o.headless, "--headless makes no sound"
)
NOTHING_DRAWN = Rule(
    ["--style", "--picture", "--size", "--contrast", "--photodiode"],
    lambda o: o.headless,
    "--headless opens no window",
)
FIXED_COUNT = Rule(
    ["--error-rate"], lambda o: o.sequences, "--sequences fixes the length of every trial"
)


def _list(group: argparse._ActionsContainer, flag: str, metavar: str, text: str) -> None:
    group.add_argument(
        flag, type=values.names, action="extend", default=[], metavar=metavar, help=text
    )


def file(parser: ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE")


def seed(parser: ArgumentParser) -> None:
    parser.add_argument("--seed", type=within(0, 2**63, int), metavar="N")


def speed(parser: ArgumentParser) -> None:
    parser.add_argument("--speed", type=values.speed, metavar="X|max", help="times real time")


def simulated_text(parser: ArgumentParser) -> None:
    parser.add_argument("--text", help="what the simulated participant writes")


def no_recording(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--no-recording", dest="record", action="store_false", default=None, help="keep no EEG"
    )


def uncalibrated(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--uncalibrated", action="store_true", help="start with no model, and learn"
    )


def user(parser: ArgumentParser) -> None:
    parser.add_argument("--user", required=True, metavar="NAME")


def user_or_model(parser: ArgumentParser) -> None:
    parser.add_argument("--user", metavar="NAME", help="the person, with their settings and models")
    parser.add_argument("--model", type=Path, metavar="PATH", help="a model file")


def screen(parser: ArgumentParser) -> None:
    parser.add_argument("--headless", action="store_true", help="open no window")
    parser.add_argument("--fullscreen", action="store_true", help="fill the screen")


def montage(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("channels")
    group.add_argument("--preset", help="gusbamp, gusbamp-10, biosemi, unicorn or none")
    _list(group, "--names", "A,B", "new names for the EEG channels, in order")
    _list(group, "--channels", "A,B", "the only channels to use")
    _list(group, "--reference", "A,B", "channels whose mean is subtracted, or average, or none")
    group.add_argument("--unit", help="V, mV, uV, or the microvolts in one count, such as 0.022")


def amplifier(parser: ArgumentParser) -> None:
    """With the flags of its channels."""
    group = parser.add_argument_group("amplifier")
    group.add_argument("--source", metavar="SRC", help="lsl, lsl:NAME, brainflow:BOARD, simulated")
    group.add_argument(
        "--option",
        type=values.assignment,
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help="for BrainFlow, such as serial_port=COM3; for the simulator: seed, speed, strength",
    )
    group.add_argument(
        "--markers", action="store_true", help="publish flashes and typed text over LSL"
    )
    montage(parser)


def reading(parser: ArgumentParser) -> None:
    """All that says how to read a recording."""
    files(parser)
    montage(parser)


def files(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("files that do not explain themselves")
    _list(group, "--target", "MARKER", "the marker of attended flashes")
    _list(group, "--nontarget", "MARKER", "the marker of the other flashes")
    _list(group, "--rows", "A,B", "each row's marker, from the top")
    _list(group, "--columns", "A,B", "each column's marker, from the left")
    group.add_argument("--rate", type=within(1, 1e5), metavar="HZ", help="a table's sampling rate")
    group.add_argument("--stream", metavar="NAME", help="the EEG stream of an XDF file")
    group.add_argument("--board", metavar="NAME", help="the board that gave a BrainFlow file")
    _list(group, "--marker-column", "NAME", "the column, channel or stream that holds the markers")
    group.add_argument("--time-column", metavar="NAME", help="a table's column of times, or none")
    group.add_argument("--events", metavar="FILE", help="a second file, with the markers")
    group.add_argument("--run", type=within(1, 1e6, int), metavar="N", help="one of a file's runs")


def stimuli(parser: ArgumentParser) -> None:
    group = parser.add_argument_group("flashes")
    group.add_argument("--layout", help="writing, classic, pictures, yes-no, or a TOML file")
    group.add_argument("--paradigm", help="row-column, checkerboard, single-cell, adaptive or rsvp")
    group.add_argument("--style", help="brighten, colour or face")
    group.add_argument("--picture", metavar="FILE", help="the person's own, to flash as a face")
    group.add_argument("--on-ms", type=float, metavar="MS", help="the length of a flash (62.5)")
    group.add_argument("--off-ms", type=float, metavar="MS", help="the gap after it (125)")
    group.add_argument("--size", type=float, help="the matrix's share of the window, 0.3 to 1")
    group.add_argument("--contrast", type=float, help="from 0.2 to 1")
    group.add_argument(
        "--photodiode", action="store_true", default=None, help="flash a patch in the corner too"
    )


def sequences(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--sequences", type=within(1, 100, int), metavar="N", help="a fixed count for each trial"
    )


def decision(parser: ArgumentParser) -> None:
    sequences(parser)
    parser.add_argument(
        "--error-rate",
        type=within(0.001, 0.5),
        metavar="SHARE",
        help="the accepted share of wrong selections",
    )
    parser.add_argument("--language", choices=[*languages.codes(), languages.NONE])


def predictor(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--predictor", metavar="builtin|gpt2|FOLDER", help="of text; naming gpt2 downloads it once"
    )


def conversation(parser: ArgumentParser) -> None:
    add = parser.add_argument_group("conversation").add_argument
    add(
        "--sentence-case", action="store_true", default=None, help="capitals as in ordinary writing"
    )
    add("--pause-s", type=within(1, 10), metavar="S", help="before each selection (2)")
    add("--voice", metavar="NAME|FILE", help="Piper's, such as en_US-john-medium; fetched once")
    add("--voice-speed", type=within(0.5, 2), metavar="X", help="times its usual speed")
    add("--volume", type=within(0.2, 1), metavar="SHARE", help="of the voice (0.8)")
    add("--night-hours", metavar="FROM-TO", help="when rest is dark, such as 22:00-07:00")
    add("--night-brightness", type=float, metavar="SHARE", help="from 0.05 to 0.8 (0.25)")

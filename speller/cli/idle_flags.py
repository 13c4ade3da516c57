"""No flag is ignored in silence: one that cannot apply gets a warning that says why.

What follows from the flags alone is in the table below. What depends on the amplifier is said by
the command, and what depends on a file by its reader.
"""

import logging
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable
from typing import NamedTuple

from speller.cli import flags

log = logging.getLogger(__name__)


def flags_of(*groups: Callable[[ArgumentParser], None]) -> list[str]:
    parser = ArgumentParser(add_help=False)
    for add_flags in groups:
        add_flags(parser)
    return list(parser._option_string_actions)


class Rule(NamedTuple):
    """In these commands, these flags do nothing whenever the condition holds."""

    commands: str
    flags: Iterable[str]
    when: Callable[[Namespace], object]
    reason: str


LOOKS = ["--style", "--picture", "--size", "--contrast", "--photodiode"]
VOICE = ["--voice", "--voice-speed", "--volume"]
CUEING = ["--no-recording"]
CUEING += ["--text", "--characters", "--sequences", "--fullscreen", "--option", "--markers"]
PARTICIPANT = ["--text", "--seed", "--layout", "--strength", "--delay-ms"]
PARTICIPANT += flags_of(flags.bad_link)
MEASURING = ["--train", "--test", "--method", "--folds", "--zero-phase", "--csv", "--jobs"]
MEASURING += ["--cohort", "--results", "--scheduler"]
MEASURING += ["--seed", "--type", *flags_of(flags.files, flags.montage)]

RULES = [
    Rule(
        "demo check sources simulate evaluate inspect export",
        ["--data-dir"],
        lambda o: True,
        "this command uses nobody's stored data",
    ),
    Rule("replay", ["--user", "--data-dir"], lambda o: o.model, "--model names the model"),
    Rule(
        "demo calibrate spell replay delay recheck",
        ["--fullscreen"],
        lambda o: o.headless,
        "--headless opens no window",
    ),
    Rule("demo spell", VOICE, lambda o: o.headless, "--headless makes no sound"),
    Rule("demo spell", LOOKS, lambda o: o.headless, "--headless opens no window"),
    Rule("demo", ["--speed"], lambda o: o.headless, "a headless demo runs as fast as it can"),
    Rule(
        "demo spell replay",
        ["--error-rate"],
        lambda o: o.sequences,
        "--sequences fixes the length of every trial",
    ),
    Rule(
        "calibrate",
        [*CUEING, *flags_of(flags.stimuli)],
        lambda o: o.files,
        "with --from, the cues and flashes are those of the recordings",
    ),
    Rule("calibrate", flags_of(flags.files), lambda o: not o.files, "it is for files: see --from"),
    Rule("calibrate", ["--characters"], lambda o: o.text, "--text names the characters"),
    Rule("calibrate", ["--use"], lambda o: o.model, "--model keeps it outside the person's folder"),
    Rule(
        "spell",
        ["--model", "--no-learning"],
        lambda o: o.uncalibrated,
        "--uncalibrated learns its own model",
    ),
    Rule(
        "replay",
        ["--model", "--user", "--data-dir"],
        lambda o: o.uncalibrated,
        "--uncalibrated uses no model",
    ),
    Rule("check", ["--markers"], lambda o: True, "a check flashes nothing"),
    Rule("simulate", PARTICIPANT, lambda o: o.file, "a recording is played as it was made"),
    Rule(
        "simulate",
        flags_of(flags.files, flags.montage),
        lambda o: not o.file,
        "it is for reading a FILE, and --like shapes the simulated participant's stream",
    ),
    Rule("simulate", ["--every-s"], lambda o: not o.steps_s, "there is no --step-s"),
    Rule("evaluate", MEASURING, lambda o: o.list, "--list only lists the methods"),
    Rule("evaluate", ["--test"], lambda o: o.cohort, "each person's characters are split"),
    Rule("evaluate", ["--jobs"], lambda o: o.scheduler, "the cluster has its own workers"),
    Rule(
        "evaluate", ["--folds"], lambda o: o.test and not o.cohort, "--test names what is held out"
    ),
    Rule(
        "evaluate",
        ["--language", "--repeats", "--predictor"],
        lambda o: o.list or not o.type,
        "nothing is typed without --type",
    ),
    Rule("export", ["--subject"], lambda o: not o.bids, "only --bids has subjects"),
]


def warn_by_rules(options: Namespace) -> None:
    for rule in RULES:
        if options.command in rule.commands.split() and rule.when(options):
            warn(options, rule.flags, rule.reason)


def warn(options: Namespace, idle: Iterable[str], reason: str) -> None:
    """Name those of the flags that were given, unless that has been done already."""
    if named := [flag for flag in idle if flag in options.given]:
        options.given -= set(named)
        log.warning("%s cannot apply: %s.", ", ".join(named), reason)

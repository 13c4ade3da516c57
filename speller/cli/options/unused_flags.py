"""Warns of each flag that was given and cannot apply, and says why.

What follows from the flags alone is in each command's `UNUSED`. What depends on the amplifier is
reported by the command as it runs, and what depends on a file by its reader.
"""

import logging
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable
from typing import NamedTuple

log = logging.getLogger(__name__)


class Rule(NamedTuple):
    """These flags do nothing whenever the condition holds."""

    flags: Iterable[str]
    when: Callable[[Namespace], object]
    reason: str


def flags_of(*groups: Callable[[ArgumentParser], None]) -> list[str]:
    """The flags that these functions add to a parser."""
    parser = ArgumentParser(add_help=False)
    for add_flags in groups:
        add_flags(parser)
    return list(parser._option_string_actions)


def warn_by_rules(options: Namespace) -> None:
    for rule in options.unused:
        if rule.when(options):
            warn(options, rule.flags, rule.reason)


def warn(options: Namespace, flags: Iterable[str], reason: str) -> None:
    """Name those of the flags that were given. No flag is named twice."""
    if named := [flag for flag in flags if flag in options.given]:
        options.given -= set(named)
        log.warning("%s cannot apply: %s.", ", ".join(named), reason)

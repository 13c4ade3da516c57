"""Parsers for the values of flags."""

import argparse
import math
from collections.abc import Callable


def within(least: float, most: float, kind: type = float) -> Callable[[str], float]:
    """A parser for a number in this range."""

    def number(text: str) -> float:
        if not least <= (value := kind(text)) <= most:
            raise argparse.ArgumentTypeError(f"must be from {least:g} to {most:g}, not {text}")
        return value  # type: ignore[no-any-return]

    return number


def speed(text: str) -> float:
    """A multiple of real time, or infinity for "max"."""
    return math.inf if text == "max" else within(0.01, 1e6)(text)


def names(text: str) -> list[str]:
    """A list with commas between its entries."""
    return [name.strip() for name in text.split(",") if name.strip()]


def assignment(text: str) -> tuple[str, str]:
    name, equals, value = text.partition("=")
    if not equals:
        raise argparse.ArgumentTypeError(f"write it as NAME=VALUE, not {text}")
    return name.strip().replace("-", "_"), value

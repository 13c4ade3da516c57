"""The error for what a user can put right, and the checks that raise it for a setting."""

from collections.abc import Collection


class SpellerError(Exception):
    """The message names the cause, in words for a user."""


def check_range(name: str, value: float | None, least: float, most: float) -> None:
    if value is not None and not least <= value <= most:
        raise SpellerError(f"{name} must be from {least:g} to {most:g}, not {value:g}")


def check_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise SpellerError(f"no {name} is called {value!r}: choose from {', '.join(choices)}")

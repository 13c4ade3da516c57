"""A folder of data for each language: its `language.toml`, and everyday `sentences.txt`."""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import msgspec

from acquisition.text import read_text
from speller.errors import SpellerError

FOLDER = Path(__file__).parent
NONE = "none"  # no prediction, and English words on the screen


@dataclass(frozen=True)
class Language:
    """A `language.toml`.

    Attributes
    ----------
    capital_words
        Written with a capital wherever they stand.
    elided
        Words that join the next with an apostrophe, which wordfreq drops.
    slurs
        Not suggested, with or without a plural's ending, unless the person has written them.
    voices
        Piper's, by name.
    wording
        For each English text that the person sees or hears, their own.
    """

    name: str
    one_letter_words: str = ""
    capital_words: tuple[str, ...] = ()
    elided: tuple[str, ...] = ()
    slurs: frozenset[str] = frozenset()
    voices: tuple[str, ...] = ()
    wording: Mapping[str, str] = field(default_factory=dict)


def codes() -> list[str]:
    return sorted(path.parent.name for path in FOLDER.glob("*/language.toml"))


@cache
def load_language(code: str) -> Language:
    path = FOLDER / ("en" if code == NONE else code) / "language.toml"
    try:
        return msgspec.convert(tomllib.loads(read_text(path)), Language)
    except (OSError, tomllib.TOMLDecodeError, msgspec.ValidationError) as error:
        raise SpellerError(f"{path}: {error}") from error


def translate(english: str, code: str, **blanks: str) -> str:
    """In that language if it has the text, with each {blank} filled in."""
    text = load_language(code).wording.get(english, english)
    return re.sub(r"\{(\w+)\}", lambda blank: blanks.get(blank[1], blank[0]), text)

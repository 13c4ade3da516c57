"""The message that is being written."""

import re
from dataclasses import dataclass
from typing import NamedTuple

MASK = "•"  # stands for what was written in private

_SENTENCE_START = re.compile(r"(\A|[.?!] |\n) *[¿¡(]*\Z")


class Edit(NamedTuple):
    """How many characters go from the end of a text, and what is then added."""

    removed: int = 0
    added: str = ""


@dataclass(frozen=True)
class Draft:
    """Typing goes on between `head` and `tail`. There is a tail while an earlier word is changed.

    Attributes
    ----------
    soft
        Whether a suggestion left the space at the end, or the one that a mark has just closed up.
    shifted
        Whether the next letter gets the other case.
    capital_words
        With `sentence_case`, those that always have a capital.
    """

    head: str = ""
    tail: str = ""
    soft: bool = False
    shifted: bool = False
    sentence_case: bool = False
    capital_words: tuple[str, ...] = ()

    @property
    def message(self) -> str:
        return self.head + self.tail

    @property
    def wants_capital(self) -> bool:
        begins = self.sentence_case and bool(_SENTENCE_START.search(self.head[-40:]))
        return begins != self.shifted

"""The chances of the next character, and the suggestions on offer."""

import string
from collections.abc import Callable, Collection, Iterable
from copy import copy
from dataclasses import dataclass, field
from functools import cache

from speller.languages import load_language
from speller.writing.prediction import tokens
from speller.writing.prediction.continuations import Continuations
from speller.writing.prediction.corpus import (
    load_ngrams,
    load_pairs,
    load_spelling,
)
from speller.writing.prediction.mixture import Mixture
from speller.writing.prediction.own_words import OwnWords
from speller.writing.prediction.tokens import CLOSING, Tokens
from speller.writing.prediction.vocabulary import END, Vocabulary
from speller.writing.text.editing import last_line, straighten_apostrophes, unfinished_word

NUMBER = 0.001  # each digit's chance against all the letters', where a word begins
MORE_DIGITS = 0.1  # and after a digit

Neural = Callable[[str], Vocabulary | None]  # from the line before a word


@dataclass(frozen=True)
class Prediction:
    """The chance of each next character (in lower case), and of each suggestion being taken."""

    characters: dict[str, float] = field(default_factory=dict)
    words: dict[str, float] = field(default_factory=dict)


class LanguageModel:
    """`blocked` words are never suggested, and slurs only once the person has written them."""

    def __init__(
        self,
        language: str,
        own: OwnWords | None = None,
        neural: Neural | None = None,
        blocked: Collection[str] = (),
    ) -> None:
        self._language = language
        self._own = own or OwnWords()
        self._neural = neural
        self._blocked = {straighten_apostrophes(word).casefold() for word in blocked}
        self._traits = load_language(language)
        self._slurs = {
            slur.casefold() + end for slur in self._traits.slurs for end in ("", "s", "es", "n")
        }
        self._spellings = load_ngrams(language).spellings
        load_pairs(language)  # now, and not in the middle of a sentence
        self._spelling = load_spelling(language)

    def predict(self, text: str, suggestions: int = 0, not_taken: Iterable[str] = ()) -> Prediction:
        """`not_taken` has the lines that earlier suggestions would have made."""
        line = straighten_apostrophes(last_line(text))
        typed = unfinished_word(line)
        whole = self._split(line)
        first, apostrophe, _ = typed.lower().partition("'")
        head = first + apostrophe if apostrophe and first in self._traits.elided else ""
        prefix = typed[len(head) :].casefold()
        before = whole[: len(whole) - bool(prefix)]
        neural = self._neural(line.removesuffix(typed) + head) if self._neural else None
        continuations = Continuations(
            prefix, cache(lambda continuation: self._mixture(before, continuation, neural))
        )
        for other in map(self._split, not_taken):
            if other[: len(before)] == before and len(other) > len(before):
                continuations.rule_out(other[len(before) :])

        offered = continuations.choose(suggestions, self._allows)
        words = {
            head + self._spell(continuation): chance for continuation, chance in offered.items()
        }
        characters = continuations.next_characters(self._spelling.get(prefix[-1:], {END: 1.0}))
        if line[-1:] in CLOSING:  # a space comes first
            characters[END] = 5 * sum(characters.values())
        digit = (MORE_DIGITS if line[-1:].isdigit() else NUMBER * (not typed)) * sum(
            characters.values()
        )
        characters |= dict.fromkeys(string.digits, digit)
        total = sum(characters.values()) + sum(words.values())
        return Prediction(
            {character: chance / total for character, chance in characters.items()},
            {word: chance / total for word, chance in words.items()},
        )

    def impersonal(self) -> "LanguageModel":
        """The same, without the person's own words."""
        other = copy(self)
        other._own = OwnWords()
        return other

    def with_capitals(self, text: str) -> str:
        """The text with each word's capitals as this person writes it, or else the language."""

        def spelled(word: str) -> str:
            usual = self._spellings.get(word.casefold(), word)
            return self._own.name(word) or usual

        return tokens.respell(text, spelled)

    def allows(self, text: str) -> bool:
        return self._allows(self._split(text))

    def _allows(self, continuation: Tokens) -> bool:
        written = self._own.counts.get("", ())
        return not any(
            word in self._blocked or (word in self._slurs and word not in written)
            for token in continuation
            for word in (token, token.partition("'")[0])
        )

    def _split(self, text: str) -> Tokens:
        return tokens.split(straighten_apostrophes(text), self._traits.elided)

    def _spell(self, continuation: Tokens) -> str:
        return tokens.join([self._spellings.get(token, token).lower() for token in continuation])

    def _mixture(self, before: Tokens, continuation: Tokens, neural: Vocabulary | None) -> Mixture:
        return Mixture(
            self._language, self._own, before + continuation, None if continuation else neural
        )

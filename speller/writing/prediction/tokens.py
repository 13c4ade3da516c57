"""Splits a text into words and marks, and joins them again."""

import re
from collections.abc import Callable, Sequence

Tokens = tuple[str, ...]

ENDS = (".", "?", "!")
CLOSING = (*ENDS, ",")
OPENING = ("¿", "¡", "-")  # no space follows them
MARKS = CLOSING + OPENING

_TOKEN = re.compile(r"[^\W_]+(?:'[^\W_]*)*|[.?!,¿¡]|(?<=\w)-")


def split(text: str, elided: Sequence[str] = ()) -> Tokens:
    """Case is folded. An `elided` word, such as French "l'", is a token of its own."""
    tokens: list[str] = []
    for token in _TOKEN.findall(text.casefold()):
        head, apostrophe, rest = token.partition("'")
        tokens += [head + apostrophe, rest] if rest and head in elided else [token]
    return tuple(tokens)


def join(tokens: Sequence[str]) -> str:
    text = ""
    for before, token in zip(["-", *tokens], tokens, strict=False):
        text += token if is_open(before) or token in (*CLOSING, "-") else f" {token}"
    return text


def is_open(token: str) -> bool:
    """Whether the next token follows with no space."""
    return token in OPENING or token.endswith("'")


def sentence(tokens: Tokens) -> Tokens:
    """The tokens after the last mark that ends a sentence."""
    return tokens[max((n + 1 for n, token in enumerate(tokens) if token in ENDS), default=0) :]


def mid_sentence_words(text: str) -> list[str]:
    """The words that do not begin a sentence, with their capitals."""
    words, first = [], True
    for token in _TOKEN.findall(text):
        words += [] if first or token in MARKS else [token]
        first = token in ENDS or (first and token in MARKS)
    return words


def respell(text: str, spelled: Callable[[str], str]) -> str:
    return _TOKEN.sub(lambda found: spelled(found[0]), text)

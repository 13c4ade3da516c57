"""What each key does to the text."""

import re
from collections import deque
from collections.abc import Iterable

from speller.engine.layout import Action, Key

CLOSING_PUNCTUATION = frozenset(".,?!:")
UNDO_DEPTH = 200
LINE_LENGTH = 200

_WORD_AT_END = re.compile(r"[^\W_][\w']*\Z")


def last_line(text: str) -> str:
    """The end of the text, as much of it as gives a word its context."""
    return text[-LINE_LENGTH:].rpartition("\n")[2]


def unfinished_word(text: str) -> str:
    found = _WORD_AT_END.search(last_line(text))
    return found[0] if found else ""


def edited(text: str, key: Key) -> str:
    """The text after any key but Delete, which needs the past."""
    match key.action:
        case Action.TYPE if key.value in CLOSING_PUNCTUATION:
            return text.removesuffix(" ") + key.value  # a suggestion leaves a space behind it
        case Action.TYPE:
            return text + key.value
        case Action.SUGGEST if key.value[:1] in CLOSING_PUNCTUATION:
            return text.removesuffix(" ") + key.value + " "
        case Action.SUGGEST:
            return text.removesuffix(unfinished_word(text)) + key.value + " "
        case Action.PHRASE:
            return text + (" " if text[-1:].strip() else "") + key.value + " "
        case Action.DELETE_WORD:
            stripped = text.rstrip()
            return stripped.removesuffix(stripped[-LINE_LENGTH:].split()[-1]) if stripped else ""
    return text


def change(before: str, after: str) -> tuple[int, str]:
    """How many characters to remove from the end of one text, and what to add, to get the other."""
    kept = min(len(before), len(after))
    while before[:kept] != after[:kept]:
        kept -= 1
    return len(before) - kept, after[kept:]


class Writer:
    """A text whose last changes can be undone, one selection at a time."""

    def __init__(self, text: str = "") -> None:
        self.text = text
        self._undo: deque[tuple[int, str]] = deque(maxlen=UNDO_DEPTH)

    def revise(self, letters: Iterable[tuple[int, str]]) -> None:
        """Put letters right, each so far from the end."""
        for back, letter in letters:
            if (place := len(self.text) - back) >= 0:
                self.text = self.text[:place] + letter + self.text[place + 1 :]

    def press(self, key: Key) -> None:
        if key.action == Action.DELETE:
            removed, added = self._undo.pop() if self._undo else (1, "")
            self.text = self.text[: max(0, len(self.text) - removed)] + added
        elif (text := edited(self.text, key)) != self.text:
            self._undo.append(change(text, self.text))
            self.text = text

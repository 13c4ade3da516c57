"""A person's text: the messages that have been spoken or sent, and the current one."""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise

from speller.engine.draft import Draft
from speller.engine.layout import Action, Key
from speller.writing.text.editing import CLOSING_PUNCTUATION, edited, finish_word

UNDO_DEPTH = 200
SAYING = (Action.SAY, Action.PHRASE, Action.RECENT)


class Writer:
    """Delete undoes one selection at a time, back to the last Speak, which it undoes too.

    Attributes
    ----------
    ends
        Where each spoken message ends in the text. The first entry is where the first begins.
    said
        What the last key said aloud.
    """

    def __init__(self, text: str = "", draft: Draft = Draft(), ends: Sequence[int] = ()) -> None:
        """`text` ends with the draft's message."""
        self.draft = draft
        self.said = ""
        self._filed = text.removesuffix(draft.message)
        self.ends = tuple(ends) or (len(self._filed),)
        self._undo: deque[tuple[str, tuple[int, ...], Draft]] = deque(maxlen=UNDO_DEPTH)

    @property
    def text(self) -> str:
        return self._filed + _gap(self._filed, self.draft.message) + self.draft.message

    @property
    def can_undo(self) -> bool:
        return bool(self._undo)

    @property
    def lines(self) -> str:
        """The text with each spoken message on a line of its own."""
        older, *filed = (self._filed[start:end] for start, end in pairwise([0, *self.ends]))
        parts = [older, *map(str.strip, filed), self.draft.message]
        return "\n".join(filter(None, parts)) + "\n" * bool(filed and not self.draft.message)

    def recent(self, count: int) -> list[str]:
        """The last spoken messages, the latest first and without repeats."""
        spans = pairwise(self.ends[-4 * count :])
        messages = [self._filed[start:end].strip() for start, end in spans]
        return list(dict.fromkeys(filter(None, reversed(messages))))[:count]

    def revise(self, letters: Iterable[tuple[int, str]]) -> None:
        """Replace letters, each given with its distance from the cursor."""
        for back, letter in letters:
            head = self.draft.head
            if 0 <= (place := len(head) - back) < len(head):
                letter = letter.upper() if head[place].isupper() else letter
                self.draft = replace(self.draft, head=head[:place] + letter + head[place + 1 :])

    def press(self, key: Key) -> bool:
        """Returns whether the key did something that Delete would undo."""
        draft, self.said = self.draft, key.value if key.action in SAYING else ""
        before = self._filed, self.ends, draft
        if key.action == Action.DELETE:
            shorter = self._filed, self.ends, replace(draft, head=draft.head[:-1], soft=False)
            self._filed, self.ends, self.draft = self._undo.pop() if self._undo else shorter
            return False
        if key.action == Action.VISITORS:  # or Delete would bring back the last message
            self._undo.clear()
        elif key.action == Action.FORGET:
            self._forget(key.value)
        elif key.action in (Action.SPEAK, Action.SEND) and draft.message.strip():
            self.said = self._file() * (key.action == Action.SPEAK)
        elif (after := edited(draft, key)).message != " " or not self._filed:
            self.draft = after
        if undoable := bool(self.said) or (self._filed, self.ends, self.draft) != before:
            self._undo.append(before)
        return undoable

    def _forget(self, message: str) -> None:
        """Take out each spoken message with these words or, with "", the one in hand."""
        if not message:
            self.draft = replace(self.draft, head="", tail="", soft=False, shifted=False)
            return
        spoken = [self._filed[start:end] for start, end in pairwise(self.ends)]
        parts = [self._filed[: self.ends[0]]]
        for other in spoken:
            if other.strip() != message:
                parts.append(_gap(parts[-1], other) + other if parts[-1] else other.lstrip(" "))
        self._filed, self.ends = "".join(parts), tuple(accumulate(map(len, parts)))

    def _file(self) -> str:
        """End the message, and return it."""
        self.draft = replace(self.draft, head=finish_word(self.draft))
        message, self._filed = self.draft.message.strip(), self.text
        self.ends = (*self.ends, len(self._filed))
        self.draft = replace(self.draft, head="", tail="", soft=False, shifted=False)
        self._undo.clear()
        return message


def _gap(before: str, message: str) -> str:
    touching = before[-1:].strip() and message[:1].strip()
    return " " if touching and message[0] not in CLOSING_PUNCTUATION else ""

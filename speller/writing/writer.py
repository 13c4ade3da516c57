"""A person's text: the messages that have been filed, and the one in hand."""

from collections import deque
from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from speller.engine.draft import Draft
from speller.engine.layout import Action, Key
from speller.writing.editing import CLOSING_PUNCTUATION, edited, word_ended

UNDO_DEPTH = 200
SAYING = (Action.SAY, Action.PHRASE, Action.RECENT)


class Writer:
    """Delete undoes one selection at a time, back to the last Speak, which it undoes too.

    Attributes
    ----------
    ends
        Where in the text each filed message ends. What stands before the first is older text.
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
        message = self.draft.message
        touching = self._filed[-1:].strip() and message[:1].strip()
        gap = " " if touching and message[0] not in CLOSING_PUNCTUATION else ""
        return self._filed + gap + message

    @property
    def lines(self) -> str:
        """The text with each filed message on a line of its own."""
        older, *filed = (self._filed[start:end] for start, end in pairwise([0, *self.ends]))
        parts = [older, *map(str.strip, filed), self.draft.message]
        return "\n".join(filter(None, parts)) + "\n" * bool(filed and not self.draft.message)

    def recent(self, count: int) -> list[str]:
        """The last messages, the latest first and none twice."""
        spans = pairwise(self.ends[-4 * count :])
        messages = [self._filed[start:end].strip() for start, end in spans]
        return list(dict.fromkeys(filter(None, reversed(messages))))[:count]

    def revise(self, letters: Iterable[tuple[int, str]]) -> None:
        """Put letters right, each so far from the end of the head."""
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
        if key.action == Action.SPEAK and draft.message.strip():
            self._file()
        elif (after := edited(draft, key)).message != " " or not self._filed:
            self.draft = after
        if undoable := bool(self.said) or self.draft != draft:
            self._undo.append(before)
        return undoable

    def _file(self) -> None:
        self.draft = replace(self.draft, head=word_ended(self.draft))
        self.said, self._filed = self.draft.message.strip(), self.text
        self.ends = (*self.ends, len(self._filed))
        self.draft = replace(self.draft, head="", tail="", soft=False, shifted=False)
        self._undo.clear()

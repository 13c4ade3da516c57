"""What each key does to the message."""

import re
from bisect import bisect
from dataclasses import replace

from speller.engine.draft import MASK, Draft, Edit
from speller.engine.layout import Action, Key

CLOSING_PUNCTUATION = frozenset(".,?!:")
LINE_LENGTH = 200
WORD = re.compile(r"[^\W_](?:[\w'’]|[.,:](?=\d))*")

_WORD_AT_END = re.compile(r"[^\W_][\w'’]*\Z")


def straighten_apostrophes(text: str) -> str:
    """For the language model. The person's own text keeps its curly apostrophes."""
    return text.replace("’", "'")


def last_line(text: str) -> str:
    """The text after the last line break, at most `LINE_LENGTH` characters of it."""
    return text[-LINE_LENGTH:].rpartition("\n")[2]


def unfinished_word(text: str) -> str:
    found = _WORD_AT_END.search(last_line(text))
    return found[0] if found else ""


def change(before: str, after: str) -> Edit:
    """What turns one text into the other."""
    if after.startswith(before):  # as after most selections, and the text may be long
        return Edit(0, after[len(before) :])
    lengths = range(1, min(len(before), len(after)) + 1)
    kept = bisect(lengths, False, key=lambda length: not after.startswith(before[:length]))
    return Edit(len(before) - kept, after[kept:])


def masked(draft: Draft, shown: str) -> Draft:
    """With a dot for each character, but for the last one of what is `shown`."""
    return replace(draft, head=shown[-1:].rjust(len(draft.head), MASK))


def edited(draft: Draft, key: Key) -> Draft:
    """The draft after a key. Delete and Speak need the history, so `Writer` handles those."""
    head = draft.head
    match key.action:
        case Action.TYPE:
            return _typed(draft, key.value)
        case Action.SUGGEST if key.value[:1] in CLOSING_PUNCTUATION:
            head = finish_word(draft).removesuffix(" ") + key.value + " "
        case Action.SUGGEST:
            head = head.removesuffix(unfinished_word(head)) + key.value + " "
        case Action.DELETE_WORD:
            words = head.rstrip()[-LINE_LENGTH:].split()
            return replace(draft, head=head.rstrip().removesuffix(words[-1]) if words else "")
        case Action.CAPITAL:
            return replace(draft, shifted=not draft.shifted)
        case Action.CHANGE if found := WORD.match(draft.message, int(key.value)):
            head, tail = draft.message[: found.start()], draft.message[found.end() :]
            return replace(draft, head=head, tail=tail, soft=False)
        case _:
            return draft
    return _rejoined(replace(draft, head=head, soft=True, shifted=False))


def finish_word(draft: Draft) -> str:
    """The head, with a capital on its last word if that always has one, as "I" does."""
    word = unfinished_word(draft.head)
    return draft.head.removesuffix(word) + (word.title() if word in draft.capital_words else word)


def match_case(words: str, draft: Draft) -> str:
    """A suggestion with the capitals that were typed of it, or that begin a sentence."""
    if words[:1] in CLOSING_PUNCTUATION:
        return words
    if typed := unfinished_word(draft.head):
        kept = "".join(w.upper() if t.isupper() else w for t, w in zip(typed, words, strict=False))
        return kept + words[len(typed) :]
    return (
        re.sub(r"\w", lambda first: first[0].upper(), words, count=1)
        if draft.wants_capital
        else words
    )


def _typed(draft: Draft, text: str) -> Draft:
    head, soft = draft.head if text.isalnum() else finish_word(draft), False
    spaced = draft.soft and head.endswith(" ")
    if len(text) == 1 and text.isalpha():
        text = text.lower() if draft.sentence_case else text
        text = text.swapcase() if draft.wants_capital and len(text.swapcase()) == 1 else text
        draft = replace(draft, shifted=False)
    elif spaced and (text == " " or text in CLOSING_PUNCTUATION):
        head, soft = head[:-1], text != " "
    elif draft.soft and text.isdigit() and head[-1:] in (".", ","):  # no full stop after all
        head = f"{head[:-1]} {head[-1]}"
    draft = replace(draft, head=head + text, soft=soft)
    return _rejoined(draft) if text.isspace() else draft


def _rejoined(draft: Draft) -> Draft:
    """Move the cursor to the end of the message, after an earlier word has been changed."""
    if not draft.tail:
        return draft
    message = (draft.head.rstrip(" ") + draft.tail).lstrip(" ")
    return replace(draft, head=message, tail="", soft=message.endswith(" "))

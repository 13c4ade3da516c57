"""What each key does to the message."""

import re
from dataclasses import replace

from speller.engine.draft import Draft
from speller.engine.layout import Action, Key

CLOSING_PUNCTUATION = frozenset(".,?!:")
LINE_LENGTH = 200
WORD = re.compile(r"[^\W_](?:[\w'’]|[.,:](?=\d))*")

_WORD_AT_END = re.compile(r"[^\W_][\w'’]*\Z")


def straightened(text: str) -> str:
    """To the language, a curly apostrophe is an apostrophe. The text keeps the one it has."""
    return text.replace("’", "'")


def last_line(text: str) -> str:
    """The end of the text, as much of it as gives a word its context."""
    return text[-LINE_LENGTH:].rpartition("\n")[2]


def unfinished_word(text: str) -> str:
    found = _WORD_AT_END.search(last_line(text))
    return found[0] if found else ""


def change(before: str, after: str) -> tuple[int, str]:
    """How many characters to remove from the end of one text, and what to add, to get the other."""
    kept = min(len(before), len(after))
    while before[:kept] != after[:kept]:
        kept -= 1
    return len(before) - kept, after[kept:]


def edited(draft: Draft, key: Key) -> Draft:
    """After any key but Delete and Speak, which need the past."""
    head = draft.head
    match key.action:
        case Action.TYPE:
            return _typed(draft, key.value)
        case Action.SUGGEST if key.value[:1] in CLOSING_PUNCTUATION:
            head = word_ended(draft).removesuffix(" ") + key.value + " "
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


def word_ended(draft: Draft) -> str:
    """The head, once its last word is known to be whole."""
    word = unfinished_word(draft.head)
    return draft.head.removesuffix(word) + (word.title() if word in draft.capital_words else word)


def cased(words: str, draft: Draft) -> str:
    """A suggestion with the capitals that were typed of it, or that its place calls for."""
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
    head, soft = draft.head if text.isalnum() else word_ended(draft), False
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
    """The space that ends a changed word takes the person back to the end of the message."""
    if not draft.tail:
        return draft
    message = (draft.head.rstrip(" ") + draft.tail).lstrip(" ")
    return replace(draft, head=message, tail="", soft=message.endswith(" "))

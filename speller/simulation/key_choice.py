"""Which key a person who wants a certain text would look at."""

from collections.abc import Callable
from dataclasses import replace

from speller.engine.draft import Draft
from speller.engine.layout import Action, Key, Layout, Page
from speller.writing.text.editing import CLOSING_PUNCTUATION, edited, finish_word

_WRITING = (Action.TYPE, Action.SUGGEST)


def progress(draft: Draft, goal: str, exact: bool = False) -> int | None:
    """How much of the goal is written; None if there is a mistake. Case counts only if `exact`."""
    head, tail = draft.head, draft.tail
    if not exact:
        head, tail, goal = head.lower(), tail.lower(), goal.lower()
    elif (following := goal[len(head) : len(head) + 1]) and not following.isalnum():
        head = finish_word(draft)
    if not goal.endswith(tail):
        return None
    if (goal := goal.removesuffix(tail)).startswith(head):
        closes_up = (
            draft.soft and head.endswith(" ") and goal[len(head) :][:1] in CLOSING_PUNCTUATION
        )
        return len(head) - closes_up
    mark, after = goal[len(head) - 1 :][:1], goal[len(head) :][:1]
    spare = not mark or (draft.soft and mark in CLOSING_PUNCTUATION and not after.isdigit())
    return len(head) - 1 if head.endswith(" ") and spare and goal.startswith(head[:-1]) else None


def cell_towards(
    draft: Draft, goal: str, page: Page, layout: Layout, exact: bool = False
) -> int | None:
    """The key that corrects the message, or takes it furthest; None if there is none."""
    if page.cells(Action.WAKE):
        return page.cells(Action.WAKE)[0]
    if page.cells(Action.LETTERS):
        return page.cells(Action.LETTERS)[0]
    written = progress(draft, goal, exact)

    def gain(key: Key, draft: Draft = draft) -> int:
        usable = key.action in _WRITING and key.value
        reached = progress(edited(draft, key), goal, exact) if usable else None
        return max(0, (reached or 0) - (written or 0))

    if draft.shifted and not exact:
        return cell_for(Action.DELETE, page, layout)
    mends = written is None
    gains = [0 if mends and key.action != Action.SUGGEST else gain(key) for key in page.keys]
    if any(gains):
        return gains.index(max(gains))
    if not mends and (cell := cell_leading_to(gain, page, layout)) is not None:
        return cell
    if mends or draft.shifted:
        return cell_for(Action.DELETE, page, layout)
    shifted = replace(draft, shifted=True)
    helps = cell_leading_to(lambda key: gain(key, shifted), page, layout) is not None
    return cell_for(Action.CAPITAL, page, layout) if helps else None


def cell_for(action: Action, page: Page, layout: Layout) -> int | None:
    """Also from rest, by waking."""
    return cell_leading_to(lambda key: key.action in (action, Action.WAKE), page, layout)


def cell_leading_to(wanted: Callable[[Key], object], page: Page, layout: Layout) -> int | None:
    """A wanted key on this page, or else the first step on the shortest way to one."""
    queue = list(enumerate(page.keys))
    seen: set[str] = set()
    for first_step, key in queue:  # grows as we go
        if wanted(key):
            return first_step
        if key.action == Action.PAGE and key.value in layout.pages.keys() - seen:
            seen.add(key.value)
            queue += [(first_step, further) for further in layout.pages[key.value].keys]
    return None


def untypable(text: str, layout: Layout) -> str:
    """The characters of a text that no key of the layout types."""
    keys = [key for page in layout.pages.values() for key in page.keys]
    typed = "".join(key.value.lower() for key in keys if key.action == Action.TYPE)
    return "".join(sorted(set(text.lower()) - set(typed)))

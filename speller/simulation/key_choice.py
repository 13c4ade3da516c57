"""Which key a person who wants a certain text would look at."""

from collections.abc import Callable

from speller.engine.layout import Action, Key, Layout, Page
from speller.writing.editing import CLOSING_PUNCTUATION, edited

_WRITING = (Action.TYPE, Action.SUGGEST)


def progress(text: str, goal: str) -> int | None:
    """How much of the goal is written; None if the text has a mistake. Case does not count."""
    text, goal = text.lower(), goal.lower()
    if goal.startswith(text):
        return len(text)
    following = goal[len(text) - 1 : len(text)]
    spare_space = text.endswith(" ") and (not following or following in CLOSING_PUNCTUATION)
    return len(text) - 1 if spare_space and goal.startswith(text[:-1]) else None


def cell_towards(text: str, goal: str, page: Page, layout: Layout) -> int | None:
    """The key that corrects the text, or takes it furthest; None if there is none."""
    if page.cells(Action.WAKE):
        return page.cells(Action.WAKE)[0]
    if (written := progress(text, goal)) is None:
        mending = {
            c: progress(edited(text, page.keys[c]), goal) or 0 for c in page.cells(Action.SUGGEST)
        }
        if any(mending.values()):
            return max(mending, key=lambda cell: mending[cell])
        return cell_leading_to(lambda key: key.action == Action.DELETE, page, layout)

    def gain(key: Key) -> int:
        usable = key.action in _WRITING and key.value
        return max(0, (progress(edited(text, key), goal) or 0) - written) if usable else 0

    gains = [gain(key) for key in page.keys]
    return gains.index(max(gains)) if any(gains) else cell_leading_to(gain, page, layout)


def cell_leading_to(wanted: Callable[[Key], object], page: Page, layout: Layout) -> int | None:
    """A wanted key on this page, or else the first step on the shortest way to one."""
    queue = list(enumerate(page.keys))
    seen = set()
    for first_step, key in queue:  # grows as we go
        if wanted(key):
            return first_step
        if key.action == Action.PAGE and key.value not in seen:
            seen.add(key.value)
            queue += [(first_step, further) for further in layout.pages[key.value].keys]
    return None


def untypable(text: str, layout: Layout) -> str:
    """The characters of a text that no key of the layout types."""
    keys = [key for page in layout.pages.values() for key in page.keys]
    typed = "".join(key.value.lower() for key in keys if key.action == Action.TYPE)
    return "".join(sorted(set(text.lower()) - set(typed)))

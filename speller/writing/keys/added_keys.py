"""The keys that live spelling adds to a layout: Help if it has none, and Send to for contacts."""

from collections.abc import Sequence
from dataclasses import replace

from speller.engine.layout import BLANK, HOME, Action, Key, Layout, Page
from speller.writing.rest import HELP

LEADING_TO_HELP = (Action.ALARM, Action.CANCEL, Action.REST)  # Cancel stands in for it in a call
CONTACTS = " contacts"  # the name of their page
SEND_TO, BACK = Key("Send to", Action.PAGE, CONTACTS), Key("Back", Action.PAGE, HOME)
LEAST_CELLS, MOST_ONE_AT_A_TIME = 6, 9


def has_help(layout: Layout) -> bool:
    return bool(layout.cells_leading_to(LEADING_TO_HELP, layout.home))


def with_help(layout: Layout, language: str) -> Layout:
    return layout if has_help(layout) else _with_key(layout, HOME, HELP.translated(language))


def with_contacts(layout: Layout, labels: Sequence[str], language: str) -> Layout:
    """With Send to on the page that has Speak, if there is one, and a page of the contacts."""
    speaking = [name for name, page in layout.pages.items() if page.cells(Action.SPEAK)]
    if not (labels and speaking):
        return layout
    names = [Key(label, Action.SEND, label) for label in labels]
    columns = 3 if len(names) + 2 <= MOST_ONE_AT_A_TIME else 4
    blanks = max(LEAST_CELLS - len(names) - 2, -(len(names) + 2) % columns)
    keys = (*names, *[BLANK] * blanks, HELP.translated(language), BACK.translated(language))
    page = Page(columns, keys, one_at_a_time=len(keys) <= MOST_ONE_AT_A_TIME)
    layout = _with_key(layout, speaking[0], SEND_TO.translated(language))
    return replace(layout, pages={**layout.pages, CONTACTS: page})


def _with_key(layout: Layout, name: str, key: Key) -> Layout:
    """The key takes the page's last blank cell, or else begins a new row."""
    page = layout.pages[name]
    if blanks := page.cells(Action.NOTHING):
        page = page.with_keys({blanks[-1]: key})
    else:
        page = replace(page, keys=(*page.keys, key, *[BLANK] * (page.columns - 1)))
    return replace(layout, pages={**layout.pages, name: page})

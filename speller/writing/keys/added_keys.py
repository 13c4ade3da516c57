"""The keys and pages that spelling adds to a layout: Help, topics and contacts."""

from collections.abc import Collection, Sequence
from dataclasses import replace

from speller.engine.layout import BLANK, HOME, Action, Key, Layout, Page
from speller.writing.rest import HELP
from speller.writing.settings import Writing
from speller.writing.topics import Topic

# Cancel stands in for Help in a call, and the resting page has Help by day and by night.
LEADING_TO_HELP = (Action.ALARM, Action.CANCEL, Action.REST, Action.NIGHT)
CONTACTS = " contacts"  # the name of their page
SEND_TO, BACK = Key("Send to", Action.PAGE, CONTACTS), Key("Back", Action.PAGE, HOME)
BOARD = Key("Yes/No board", Action.BOARD)
LEAST_CELLS, MOST_ONE_AT_A_TIME = 6, 9

_ON_ANY_PAGE = {Action.PAGE, Action.ALARM, Action.NOTHING}


def full_layout(writing: Writing, contacts: Sequence[str] = ()) -> Layout:
    """The layout that the settings name, with a page for each topic and one for the contacts."""
    layout = with_contacts(writing.load_layout(), contacts, writing.language)
    if layout.has(Action.LETTERS):
        letters = full_layout(replace(writing, layout=Writing().layout), contacts)
        way_back = BOARD.translated(writing.language)
        layout = replace(layout, letters=_with_key(letters, _speaking(letters)[0], way_back))
    return with_topics(layout, writing.topics, writing.language)


def without(layout: Layout, actions: Collection[Action]) -> Layout:
    """With those keys blank, and so too those that open a page with nothing else to do.

    A key on the nearest way to Help stays in any case.
    """

    def is_emptied(name: str) -> bool:
        own = {key.action for key in layout.pages[name].keys} - _ON_ANY_PAGE
        return name != HOME and bool(own) and own <= set(actions)

    def blanked(page: Page) -> Page:
        cells = {cell for action in actions for cell in page.cells(action)}
        cells |= {cell for cell in page.cells(Action.PAGE) if is_emptied(page.keys[cell].value)}
        cells -= set(layout.cells_leading_to([Action.ALARM], page))
        return page.with_keys(dict.fromkeys(cells, BLANK))

    return replace(layout, pages={name: blanked(page) for name, page in layout.pages.items()})


def has_help(layout: Layout) -> bool:
    return bool(layout.cells_leading_to(LEADING_TO_HELP, layout.home))


def with_help(layout: Layout, language: str) -> Layout:
    return layout if has_help(layout) else _with_key(layout, HOME, HELP.translated(language))


def with_contacts(layout: Layout, labels: Sequence[str], language: str) -> Layout:
    """With Send to on the page that has Speak, if there is one, and a page of the contacts."""
    if not (labels and (speaking := _speaking(layout))):
        return layout
    page = _page_of([Key(label, Action.SEND, label) for label in labels], language)
    layout = _with_key(layout, speaking[0], SEND_TO.translated(language))
    return replace(layout, pages={**layout.pages, CONTACTS: page})


def with_topics(layout: Layout, topics: Sequence[Topic], language: str) -> Layout:
    """Each cell for a topic opens a page of its phrases. An empty topic leaves its cell blank."""
    keys, pages = [], {}
    for number, topic in enumerate(topics):
        key = Key(topic.name, Action.PAGE, f" topic {number}").translated(language)
        keys.append(key if topic.phrases else BLANK)
        phrases = [Key(text, Action.SAY, text).translated(language) for text in topic.phrases]
        pages[key.value] = _page_of(
            [each.calling_if_named_help(language) for each in phrases], language
        )
    filled = {name: page.filled(Action.TOPIC, keys) for name, page in layout.pages.items()}
    opened = {key.value for page in filled.values() for key in page.keys if key in keys}
    return replace(layout, pages=filled | {name: pages[name] for name in pages if name in opened})


def _speaking(layout: Layout) -> list[str]:
    return [name for name, page in layout.pages.items() if page.cells(Action.SPEAK)]


def _page_of(choices: Sequence[Key], language: str) -> Page:
    """The choices, with Help and Back in the last two cells."""
    columns = 3 if len(choices) + 2 <= MOST_ONE_AT_A_TIME else 4
    blanks = max(LEAST_CELLS - len(choices) - 2, -(len(choices) + 2) % columns)
    keys = (*choices, *[BLANK] * blanks, HELP.translated(language), BACK.translated(language))
    return Page(columns, keys, one_at_a_time=len(keys) <= MOST_ONE_AT_A_TIME)


def _with_key(layout: Layout, name: str, key: Key) -> Layout:
    """The key takes the page's last blank cell, or else begins a new row."""
    page = layout.pages[name]
    if blanks := page.cells(Action.NOTHING):
        page = page.with_keys({blanks[-1]: key})
    else:
        page = replace(page, keys=(*page.keys, key, *[BLANK] * (page.columns - 1)))
    return replace(layout, pages={**layout.pages, name: page})

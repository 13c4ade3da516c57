"""Layouts: pages of keys, read from a small TOML file."""

import tomllib
import unicodedata
from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from enum import StrEnum
from pathlib import Path
from typing import Any

import msgspec

from acquisition.formats.codes import MAX_CELLS
from acquisition.text import read_text
from speller.errors import SpellerError, check_choice
from speller.languages import FOLDER as LANGUAGES
from speller.languages import translate

BUILT_IN = Path(__file__).parent.parent / "layouts"
HOME = "home"
MAX_BYTES = 2**20


class Action(StrEnum):
    TYPE = "type"
    SUGGEST = "suggest"
    PHRASE = "phrase"
    TOPIC = "topic"
    DELETE = "delete"
    DELETE_WORD = "delete-word"
    PAGE = "page"
    SAY = "say"
    WAIT = "wait"
    SPEAK = "speak"
    SEND = "send"
    RECENT = "recent"
    KEEP = "keep"
    FORGET = "forget"
    VISITORS = "visitors"
    PRIVATE = "private"
    LETTERS = "letters"
    BOARD = "board"
    CHANGE = "change"
    CAPITAL = "capital"
    SLOWER = "slower"
    FASTER = "faster"
    LOUDER = "louder"
    QUIETER = "quieter"
    ALARM = "alarm"
    CANCEL = "cancel"
    CHIME = "chime"
    REST = "rest"
    NIGHT = "night"
    WAKE = "wake"
    NOTHING = "nothing"


@dataclass(frozen=True)
class Key:
    """What a cell shows and does. `value` is the text that it types or says, a page's name, or
    a contact's. `label` names it in every language. The person sees the `caption`, if it has one.
    """

    label: str
    action: Action = Action.TYPE
    value: str = ""
    picture: str = ""
    caption: str = ""

    @property
    def shown(self) -> str:
        return self.caption or self.label

    def translated(self, language: str) -> "Key":
        caption = translate(self.label, language)
        value = translate(self.value, language) if self.action == Action.SAY else self.value
        return replace(self, value=value, caption="" if caption == self.label else caption)

    def calling_if_named_help(self, language: str) -> "Key":
        """A phrase that reads as Help must call, or the person would believe that they had."""
        names = {name.casefold() for name in ("Help", translate("Help", language))}
        is_help = self.shown.strip(" .!¡").casefold() in names
        return replace(self, action=Action.ALARM) if is_help else self


BLANK = Key("", Action.NOTHING)
SLOTS = (Action.SUGGEST, Action.PHRASE, Action.RECENT, Action.CHANGE)  # filled for each trial
_NOT_DONE = (
    Action.TYPE,
    Action.SAY,
    Action.SEND,
    Action.PAGE,
    Action.BOARD,
    Action.CANCEL,
    Action.WAKE,
    Action.NOTHING,
)


@dataclass(frozen=True)
class Page:
    """A matrix of keys. Cells are counted along the rows, from 0.

    A `calm` one is drawn small. With `one_at_a_time`, no two cells flash together.
    `brightness` is below 1 at night.
    """

    columns: int
    keys: tuple[Key, ...]
    calm: bool = False
    one_at_a_time: bool = False
    brightness: float = 1.0

    @property
    def is_dark(self) -> bool:
        return self.brightness < 1

    @property
    def rows(self) -> int:
        return len(self.keys) // self.columns

    def cells(self, action: Action) -> list[int]:
        return [cell for cell, key in enumerate(self.keys) if key.action == action]

    def with_keys(self, keys: Mapping[int, Key]) -> "Page":
        return replace(self, keys=tuple(keys.get(cell, key) for cell, key in enumerate(self.keys)))

    def translated(self, language: str) -> "Page":
        return replace(self, keys=tuple(key.translated(language) for key in self.keys))

    def filled(self, action: Action, fillings: Iterable[str | Key]) -> "Page":
        """This page with texts or keys in its cells for that action, and the rest of them blank."""
        keys = iter(Key(each, action, each) if isinstance(each, str) else each for each in fillings)
        return self.with_keys({cell: next(keys, BLANK) for cell in self.cells(action)})


@dataclass(frozen=True)
class Layout:
    """Pages by name. `lowercase` tells the case in which its letters are typed.

    `letters` is the layout that its Letters key opens.
    """

    pages: Mapping[str, Page]
    lowercase: bool = False
    letters: "Layout | None" = None

    @property
    def home(self) -> Page:
        return self.pages[HOME]

    def has(self, action: Action) -> bool:
        return any(page.cells(action) for page in self.pages.values())

    def cells_leading_to(self, actions: Collection[Action], page: Page) -> tuple[int, ...]:
        """The page's keys with one of the actions, or else those that turn to the nearest one."""
        names: set[str] = set()
        for _ in range(len(self.pages) + 1):

            def leads(key: Key) -> bool:
                return key.action in actions or (key.action == Action.PAGE and key.value in names)

            if cells := tuple(cell for cell, key in enumerate(page.keys) if leads(key)):
                return cells
            names.update([name for name, each in self.pages.items() if any(map(leads, each.keys))])
        return ()


class _KeyEntry(msgspec.Struct, forbid_unknown_fields=True):
    type: str | None = None
    say: str | None = None
    page: str | None = None
    do: str | None = None
    picture: str = ""


class _PageEntry(msgspec.Struct, forbid_unknown_fields=True):
    rows: list[list[str | int]]
    one_at_a_time: bool = False


class _LayoutFile(_PageEntry, forbid_unknown_fields=True):
    pages: dict[str, _PageEntry] = msgspec.field(default_factory=dict)
    keys: dict[str, _KeyEntry] = msgspec.field(default_factory=dict)
    lowercase: bool = False


def built_in_layouts() -> list[str]:
    return sorted(path.stem for path in BUILT_IN.glob("*.toml"))


def load_layout(name: str, *, capitals: bool = False, language: str = "en") -> Layout:
    """A built-in layout by name, or a file. With `capitals`, every layout types in upper case."""
    path = Path(name)
    if name in built_in_layouts():
        own = LANGUAGES / language / f"{name}.toml"
        path = own if own.exists() else BUILT_IN / own.name
    try:
        if path.stat().st_size > MAX_BYTES:
            raise SpellerError("it is too large to be a layout")
        text = unicodedata.normalize("NFC", read_text(path))
        file = msgspec.convert(_lower_names(tomllib.loads(text)), _LayoutFile)
        file.lowercase &= not capitals
        entries = {HOME: file, **file.pages}
        pages = {name: _page(name, entry, file, path.parent) for name, entry in entries.items()}
        _check_links(pages, file)
    except OSError as error:
        known = ", ".join(built_in_layouts())
        raise SpellerError(f"layout {name}: {error.strerror} (built in: {known})") from error
    except (
        SpellerError,
        tomllib.TOMLDecodeError,
        msgspec.ValidationError,
        RecursionError,
    ) as error:
        raise SpellerError(f"layout {name}: {error}") from error
    except ValueError as error:  # Python's own limit on the digits of a number
        raise SpellerError(f"layout {name}: it has a number that is too long") from error
    return Layout({name: page.translated(language) for name, page in pages.items()}, file.lowercase)


def _lower_names(table: dict[str, Any], *, own_names: bool = False) -> dict[str, Any]:
    """The file's own words in lower case; the names of its pages and keys as they are."""
    return {
        name if own_names else name.lower(): (
            _lower_names(value, own_names=not own_names) if isinstance(value, dict) else value
        )
        for name, value in table.items()
    }


def _page(name: str, entry: _PageEntry, file: _LayoutFile, folder: Path) -> Page:
    rows = [row for row in entry.rows if row]
    if not 2 <= sum(map(len, rows)) <= MAX_CELLS:
        raise SpellerError(f"page {name} needs 2 to {MAX_CELLS} cells")
    for number, row in enumerate(rows, start=1):
        if len(row) != len(rows[0]):
            raise SpellerError(
                f"row {number} of page {name} has {len(row)} cells, but row 1 has {len(rows[0])}"
            )
    keys = tuple(_key(str(label), file, folder) for row in rows for label in row)
    return Page(len(rows[0]), keys, one_at_a_time=entry.one_at_a_time)


def _key(label: str, file: _LayoutFile, folder: Path) -> Key:
    entry = file.keys.get(label, _KeyEntry())
    picture = str(folder / entry.picture) if entry.picture else ""
    if picture and not Path(picture).is_file():
        raise SpellerError(f"the picture of key {label!r} is missing: {picture}")
    given = {Action.TYPE: entry.type, Action.SAY: entry.say, Action.PAGE: entry.page}
    actions = [(action, value) for action, value in given.items() if value is not None]
    if entry.do is not None:
        check_choice(
            f"action for key {label!r}", entry.do, [a for a in Action if a not in _NOT_DONE]
        )
        actions.append((Action(entry.do), ""))
    if len(actions) > 1:
        raise SpellerError(f"key {label!r} may have only one of type, say, page and do")
    if actions:
        return Key(label, *actions[0], picture)
    text = label.lower() if file.lowercase and len(label) == 1 else label
    return Key(label, Action.TYPE, text, picture) if label else BLANK


def _check_links(pages: Mapping[str, Page], file: _LayoutFile) -> None:
    if HOME in file.pages:
        raise SpellerError(
            f"the page {HOME} is the `rows` at the top: call the other something else"
        )
    keys = [key for page in pages.values() for key in page.keys]
    for key in keys:
        if key.action == Action.PAGE and key.value not in pages:
            raise SpellerError(f"key {key.label!r} leads to page {key.value}, which is not there")
    if unused := set(file.keys) - {key.label for key in keys}:
        raise SpellerError(f"key {min(unused)!r} is described, but stands in no row")
    for name, page in pages.items():
        if name not in _reached_from(HOME, pages):
            raise SpellerError(f'page {name} cannot be reached: add a key with page = "{name}"')
        if name != HOME and not (page.cells(Action.PAGE) and HOME in _reached_from(name, pages)):
            raise SpellerError(f'page {name} has no way out: give it a key with page = "{HOME}"')


def _reached_from(start: str, pages: Mapping[str, Page]) -> list[str]:
    """By keys that only turn the page, so that nothing need be typed or said to get away."""
    reached = [start]
    for name in reached:  # grows as we go
        turns = {key.value for key in pages[name].keys if key.action == Action.PAGE}
        reached += turns - set(reached)
    return reached

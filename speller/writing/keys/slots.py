"""Fills the keys whose content changes from trial to trial, other than the suggestions."""

from collections.abc import Collection
from dataclasses import replace

from speller.engine.layout import BLANK, Action, Key, Layout, Page
from speller.languages import translate
from speller.writing import preferences
from speller.writing.settings import Writing
from speller.writing.text.editing import WORD
from speller.writing.text.writer import Writer

OFF = "off"  # the value of a key that turns something off


def filled(page: Page, writer: Writer, writing: Writing, last_said: str) -> Page:
    """The page with those keys filled. `last_said` is the message that was spoken last."""
    if slots := len(page.cells(Action.RECENT)):
        page = page.filled(Action.RECENT, writer.recent(slots))
    if slots := len(page.cells(Action.CHANGE)):
        words = list(WORD.finditer(writer.draft.message))[-slots:]
        page = page.filled(Action.CHANGE, [Key(w[0], Action.CHANGE, str(w.start())) for w in words])
    page = page.filled(Action.FORGET, _forgetting(page, writer))
    if not last_said:
        page = page.filled(Action.KEEP, [])

    def fill(key: Key) -> Key:
        if key.action in preferences.PACE + preferences.VOLUME:
            return preferences.captioned(key, writing)
        if key.action == Action.KEEP:
            return replace(key, value=last_said, caption=f"{key.shown}:\n{last_said}")
        if key.action == Action.SPEAK and last_said and not writer.draft.message.strip():
            again = translate("Say again", writing.language)
            return replace(key, action=Action.RECENT, value=last_said, caption=again)
        if key.action == Action.SEND and not writer.draft.message.strip():
            last = "".join(writer.recent(1))
            is_shown = last and (last == last_said or not writing.visitors)
            return replace(key, caption=f"{key.label}:\n{last}") if is_shown else BLANK
        return key

    return replace(page, keys=tuple(map(fill, page.keys)))


def _forgetting(page: Page, writer: Writer) -> list[Key]:
    """A single key names the message in hand, or else the last. Several are the last messages."""
    keys = [page.keys[cell] for cell in page.cells(Action.FORGET)]
    if len(keys) != 1:
        messages = writer.recent(len(keys)) if keys else []
        return [Key(message, Action.FORGET, message) for message in messages]
    in_hand, last = writer.draft.message.strip(), "".join(writer.recent(1))
    caption = f"{keys[0].shown}:\n{in_hand or last}"
    return [replace(keys[0], value="" if in_hand else last, caption=caption)] * bool(
        in_hand or last
    )


def showing_what_is_on(page: Page, turned_on: Collection[Action], language: str) -> Page:
    def ending(key: Key) -> Key:
        return replace(key, value=OFF, caption=translate("{key}: end", language, key=key.shown))

    cells = [cell for action in turned_on for cell in page.cells(action)]
    return page.with_keys({cell: ending(page.keys[cell]) for cell in cells})


def with_wait_for_space(page: Page, layout: Layout) -> Page:
    """No message begins with a space, so its cell holds the layout's Wait key, if it has one."""
    waits = [each.keys[cell] for each in layout.pages.values() for cell in each.cells(Action.WAIT)]
    spaces = [cell for cell in page.cells(Action.TYPE) if page.keys[cell].value == " "]
    return page.with_keys(dict(zip(spaces, waits, strict=False)))

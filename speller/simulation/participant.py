"""A simulated person's attention. It sees what a person would see, through the run's markers."""

import json
import re
from collections import deque
from collections.abc import Callable
from typing import Any

from acquisition.recording import Marker
from speller.engine.draft import Draft
from speller.engine.layout import Action, Key, Layout, Page
from speller.errors import SpellerError
from speller.live.journal import draft_of, page_of
from speller.simulation.key_choice import (
    cell_for,
    cell_leading_to,
    cell_towards,
    progress,
    untypable,
)
from speller.writing.text.writer import Writer

_KEY = re.compile(r"\{(.*?)\}")

WISHES = "HELLO WORLD"

Respond = Callable[[float, bool], None]


class Participant:
    """Follows cues, writes `wishes` and deletes its mistakes, and then looks away.

    Parameters
    ----------
    wishes
        Text, in which "{Speak}" stands for choosing the key with that label, and "{}" for looking
        away during one trial. Case counts only in sentence case, and in private.
    respond
        Called with each flash's onset, and whether it was attended. Nothing else leaves here.
    """

    def __init__(self, wishes: str, layout: Layout, respond: Respond) -> None:
        layout = layout.letters or layout
        if untypable("’", layout):
            wishes = re.sub(r"’(?![^{]*\})", "'", wishes)
        text = _KEY.sub("", wishes)
        if missing := untypable(text, layout):
            raise SpellerError(f"the layout has no key for {missing!r}")
        wishes = re.sub(r"(?i)(?<={wake}){confirm}", "", wishes)  # waking is one selection
        parts = re.split(r"(\{.*?\})", wishes)
        self._wishes = deque(part for part in parts if part)
        self._layout = layout
        self._respond = respond
        self._text: str | None = None
        self._draft = self._settled = Draft()
        self._goal = ""
        self._misfiled = False
        self._secret: Writer | None = None  # what it remembers of the masked text
        self._wants_private = False
        self._slots: set[Action] = set()  # of the page that was last wished for
        self._page: Page | None = None
        self._attended: int | None = None

    @property
    def done(self) -> bool:
        return not self._wishes and self._text is not None and self._written()

    @property
    def _exact(self) -> bool:
        is_cased = self._draft.sentence_case or (self._wants_private and self._layout.lowercase)
        return is_cased and self._layout.has(Action.CAPITAL)

    def hear(self, marker: Marker) -> None:
        event = json.loads(marker.text)
        match event["event"]:
            case "trial" if event["cue"] is not None:
                self._page, self._attended = page_of(event), event["cue"]
            case "trial":
                if self._text is None:
                    self._sit_down(event)
                self._page = page_of(event)
                if bool(event.get("private")) == self._wants_private:
                    self._attended = self._choose(self._page)
                else:  # Private was chosen by mistake
                    self._attended = cell_for(Action.PRIVATE, self._page, self._layout)
            case "flash" if self._page:
                self._respond(marker.time_s, self._attended in event["cells"])
            case "selection" if self._text is not None and self._page:
                self._see_selection(self._text, self._page, event)

    def _sit_down(self, event: dict[str, Any]) -> None:
        """Go on from where an earlier run left off, or else start after what is there."""
        self._text, self._draft = event["line"], draft_of(event, event["line"])
        self._settled, self._goal = self._draft, self._draft.message
        if self._wishes and not (
            _KEY.fullmatch(wish := self._wishes[0].lower()) or self._draft.tail
        ):
            begun = max(n for n in range(len(wish)) if self._goal.lower().endswith(wish[:n]))
            self._goal = self._goal[: len(self._goal) - begun]
            self._goal += " " if self._goal[-1:].strip() else ""
            self._take_up(self._wishes.popleft())

    def _take_up(self, wish: str) -> None:
        if self._draft.tail:
            self._goal = self._draft.head + wish.strip() + self._draft.tail
        else:
            self._goal += wish.lstrip(" ") if self._text and self._goal[-1:] in ("", " ") else wish

    def _written(self) -> bool:
        untouched = (self._draft, self._goal) == (self._settled, self._settled.message)
        whole = untouched or progress(self._draft, self._goal, self._exact) == len(self._goal)
        return whole and not self._misfiled

    def _choose(self, page: Page) -> int | None:
        draft, layout = self._draft, self._layout
        while self._written() and self._wishes and not _KEY.fullmatch(self._wishes[0]):
            self._take_up(self._wishes.popleft())
        if self._misfiled:
            return cell_for(Action.DELETE, page, layout)
        if page.calm and not page.cells(Action.WAKE) and not self._written():
            return None  # the carer has paused
        if not self._written():
            if (cell := cell_towards(draft, self._goal, page, layout, self._exact)) is not None:
                return cell
            self._goal = draft.head + self._goal[len(draft.head) :]  # live with the mistake
            return cell_towards(draft, self._goal, page, layout, self._exact)
        if not self._wishes or self._wishes[0] == "{}":
            return None
        if (cell := cell_leading_to(self._is_wished, page, layout)) is not None:
            return cell
        hiding = {Action.WAKE, *(self._slots or [Action.PHRASE])}  # shown only on an open page
        return cell_leading_to(lambda key: key.action in hiding, page, layout)

    def _is_wished(self, key: Key) -> bool:
        named = self._wishes[0][1:-1].lower() in (key.label.lower(), key.shown.lower())
        return named and not (self._slots and key.action in (Action.TYPE, Action.SUGGEST))

    def _see_selection(self, before: str, page: Page, event: dict[str, Any]) -> None:
        key = None if event["cell"] is None else page.keys[event["cell"]]
        waiting, was_empty = self._wishes and self._written(), not self._draft.message
        self._text = before[: max(0, len(before) - event["removed"])] + event["added"]
        is_wished = waiting and (self._wishes[0] == "{}" or (key and self._is_wished(key)))
        if key and key.action == Action.PRIVATE:
            self._secret = None if self._secret else Writer()
            self._wants_private = bool(self._secret) if is_wished else self._wants_private
        elif key and self._secret:
            self._secret.press(key)
        self._draft = self._secret.draft if self._secret else draft_of(event, self._text)
        if is_wished:
            self._wishes.popleft()
            self._settled, self._goal = self._draft, self._draft.message
            turned_to = key and key.action == Action.PAGE and self._layout.pages.get(key.value)
            opened = turned_to.keys if turned_to else ()
            self._slots = {other.action for other in opened} & {
                Action.RECENT,
                Action.CHANGE,
                Action.FORGET,
            }
        elif key and key.action in (Action.SPEAK, Action.SEND) and not was_empty:
            self._misfiled = self._layout.has(Action.DELETE)
        elif key and key.action == Action.DELETE and was_empty and self._draft.message:
            self._misfiled = False

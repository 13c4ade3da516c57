"""A simulated person's attention. It sees what a person would see, through the run's markers."""

import json
import re
from collections import deque
from collections.abc import Callable
from typing import Any

from acquisition.recording import Marker
from speller.engine.layout import Action, Layout, Page
from speller.errors import SpellerError
from speller.live.journal import page_of
from speller.simulation.key_choice import cell_leading_to, cell_towards, progress, untypable

_KEY = re.compile(r"\{(.*?)\}")

WISHES = "HELLO WORLD"

Respond = Callable[[float, bool], None]


class Participant:
    """Follows cues, writes `wishes` and deletes its mistakes, and then looks away.

    Parameters
    ----------
    wishes
        Text, in which "{Speak}" stands for choosing the key with that label, and "{}" for looking
        away during one trial.
    respond
        Called with each flash's onset, and whether it was attended. Nothing else leaves here.
    """

    def __init__(self, wishes: str, layout: Layout, respond: Respond) -> None:
        text = _KEY.sub("", wishes)
        if missing := untypable(text, layout):
            raise SpellerError(f"the layout has no key for {missing!r}")
        wishes = re.sub(r"(?i)(?<={wake}){confirm}", "", wishes)  # waking is one selection
        parts = re.split(r"(\{.*?\})", re.sub(r" +(?=[.,?!:])", "", wishes))
        self._wishes = deque(part for part in parts if part)
        self._layout = layout
        self._respond = respond
        self._text: str | None = None
        self._goal = ""
        self._page: Page | None = None
        self._attended: int | None = None

    @property
    def done(self) -> bool:
        return not self._wishes and self._text is not None and self._written()

    def hear(self, marker: Marker) -> None:
        event = json.loads(marker.text)
        match event["event"]:
            case "trial" if event["cue"] is not None:
                self._page, self._attended = page_of(event), event["cue"]
            case "trial":
                if self._text is None:
                    self._sit_down(event["line"])
                self._page = page_of(event)
                self._attended = self._choose(self._page)
            case "flash" if self._page:
                self._respond(marker.time_s, self._attended in event["cells"])
            case "selection" if self._text is not None:
                self._see_selection(self._text, event)

    def _sit_down(self, line: str) -> None:
        """Go on from where an earlier run left off, or else start after what is there."""
        self._text = self._goal = line
        if self._wishes and not _KEY.fullmatch(wish := self._wishes[0].lower()):
            begun = max(n for n in range(len(wish)) if line.lower().endswith(wish[:n]))
            self._goal = line[: len(line) - begun]
            self._goal += " " if self._goal[-1:].strip() else ""
            self._goal += self._wishes.popleft()

    def _written(self) -> bool:
        return progress(self._text or "", self._goal) == len(self._goal)

    def _choose(self, page: Page) -> int | None:
        text = self._text or ""
        while self._written() and self._wishes and not _KEY.fullmatch(self._wishes[0]):
            self._goal += self._wishes.popleft()
        if page.calm and not page.cells(Action.WAKE) and not self._written():
            return None  # the carer has paused
        if not self._written():
            if (cell := cell_towards(text, self._goal, page, self._layout)) is not None:
                return cell
            self._goal = text + self._goal[len(text) :]  # no way to delete: live with the mistake
            return cell_towards(text, self._goal, page, self._layout)
        if not self._wishes or not (label := self._wishes[0][1:-1].lower()):
            return None

        cell = cell_leading_to(lambda key: key.label.lower() == label, page, self._layout)
        if cell is None:  # resting, or it is a phrase, whose label shows only on its open page
            hiding = (Action.WAKE, Action.PHRASE)
            cell = cell_leading_to(lambda key: key.action in hiding, page, self._layout)
        return cell

    def _see_selection(self, before: str, event: dict[str, Any]) -> None:
        was_written = self._written()
        self._text = before[: max(0, len(before) - event["removed"])] + event["added"]
        wish = self._wishes[0].lower() if self._wishes and was_written else ""
        if wish in ("{}", "{" + (event["symbol"] or "").lower() + "}"):
            self._wishes.popleft()
            self._goal = self._text

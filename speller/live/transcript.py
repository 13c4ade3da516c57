"""The results of a run, as the commands report them."""

from typing import Any

from speller.engine.events import Event, Scored, Selected
from speller.live.journal import describe_selection


class Transcript:
    """A listener that follows the text, and with `keep_all` keeps every score and selection.

    Of private writing it keeps no score, and no symbol.
    """

    def __init__(self, *, keep_all: bool = True) -> None:
        self.text = ""
        self._keep_all = keep_all
        self.scores: list[float | None] = []
        self.said: list[str] = []
        self.selections: list[dict[str, Any]] = []

    def summary(self) -> dict[str, Any]:
        return {"text": self.text, "selections": self.selections, "scores": self.scores}

    def __call__(self, event: Event) -> None:
        if isinstance(event, Scored) and self._keep_all and not event.private:
            self.scores.append(event.score)
        elif isinstance(event, Selected):
            self.selections += [describe_selection(event)] if self._keep_all else []
            self.said += [event.said] if event.said and self._keep_all else []
            self.text = event.text.rstrip(" ")  # a suggestion leaves a space behind it

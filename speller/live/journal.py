"""The engine's events as markers: for the recording, for LabRecorder, and for the simulator."""

import base64
import io
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import asdict
from typing import Any

import msgspec

from acquisition.formats.journal import FORMAT_VERSION
from acquisition.recording import Marker
from processing.model import Model
from speller.engine.draft import Draft
from speller.engine.events import Event, Flashed, Interrupted, Prompted, Selected
from speller.engine.layout import Page
from speller.engine.task import Prompt
from speller.writing.text.editing import change

Sink = Callable[[Marker], None]


class Journal:
    """A listener that hands each event, as a marker, to every sink.

    The sinks hear nothing of a private trial. The `onlooker` does, as a person at the screen would.
    """

    def __init__(
        self, run: Mapping[str, Any], text: str, sinks: Sequence[Sink], onlooker: Sink | None = None
    ) -> None:
        self._run = {"format": FORMAT_VERSION, **run}
        self._text = text
        self._sinks = sinks
        self._onlooker = onlooker
        self._private: set[int] = set()
        self._untold: Model | None = None

    def __call__(self, event: Event) -> None:
        match event:
            case Prompted(trial, time_s, prompt, per_sequence):
                if trial == 0:
                    self._write(time_s, "run", **self._run)
                model = self._model_to_tell(prompt)
                if prompt.private:
                    self._private.add(trial)
                self._write(
                    time_s,
                    "trial",
                    trial=trial,
                    columns=prompt.page.columns,
                    keys=[
                        {"label": key.label, "action": key.action, "value": key.value}
                        | ({"caption": key.caption} if key.caption else {})
                        for key in prompt.page.keys
                    ],
                    per_sequence=per_sequence,
                    prior=prompt.prior,
                    stopping=prompt.stopping,
                    line=prompt.line if trial else max(prompt.line, prompt.draft.message, key=len),
                    draft=_outline(prompt.draft),
                    cue=prompt.cue,
                    resting=prompt.resting,
                    learning=prompt.learning,
                    by_switch=prompt.by_switch,
                    private=prompt.private,
                    calm=prompt.page.calm,
                    brightness=prompt.page.brightness,
                    stakes=prompt.watched,
                    model=model and base64.b64encode(model.to_bytes()).decode(),
                )
            case Flashed(trial, flash, late_s, dropped):
                self._write(
                    flash.onset_s,
                    "flash",
                    trial=trial,
                    cells=flash.cells,
                    duration_s=flash.duration_s,
                    late_s=round(late_s, 5),
                    dropped_frames=dropped,
                )
            case Selected(trial, time_s, _, selection, text, draft, said):
                (removed, added), self._text = change(self._text, text), text
                self._write(
                    time_s,
                    "selection",
                    trial=trial,
                    cell=selection.cell,
                    **describe_selection(event),
                    revised=selection.revised,
                    removed=removed,
                    added=added,
                    draft=_outline(draft),
                    said=said,
                )
            case Interrupted(trial, time_s, reason):
                self._write(time_s, "interruption", trial=trial, reason=reason)

    def _model_to_tell(self, prompt: Prompt) -> Model | None:
        """One that takes over in private is told with the next trial that is not."""
        model = prompt.model or self._untold
        self._untold = model if prompt.private else None
        return None if prompt.private else model

    def _write(self, time_s: float, name: str, **fields: Any) -> None:
        marker = Marker(time_s, json.dumps(msgspec.to_builtins({"event": name, **fields})))
        for sink in () if fields.get("trial") in self._private else self._sinks:
            sink(marker)
        if self._onlooker:
            self._onlooker(marker)


def describe_selection(event: Selected) -> dict[str, Any]:
    return {
        "symbol": event.symbol,
        "flashes": event.selection.flashes,
        "confidence": event.selection.confidence,
    }


def page_of(trial_marker: Mapping[str, Any]) -> Page:
    return msgspec.convert(trial_marker, Page)


def _outline(draft: Draft) -> dict[str, Any]:
    """With lengths in place of its texts, which the markers have already."""
    return asdict(draft) | {"head": len(draft.head), "tail": len(draft.tail)}


def draft_of(marker: Mapping[str, Any], text: str) -> Draft:
    """The draft at the end of the text. Format 1 knew no messages."""
    outline = msgspec.convert(marker.get("draft", {"head": len(text), "tail": 0}), dict[str, Any])
    head, tail = (msgspec.convert(outline.get(part), int) for part in ("head", "tail"))
    cursor = max(0, len(text) - tail)
    texts = {"head": text[max(0, cursor - head) : cursor], "tail": text[cursor:]}
    return msgspec.convert(outline | texts, Draft)


def model_of(trial_marker: Mapping[str, Any]) -> Model | None:
    encoded = trial_marker.get("model")
    return Model.from_file(io.BytesIO(base64.b64decode(encoded))) if encoded else None

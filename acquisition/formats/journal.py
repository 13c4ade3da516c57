"""The markers of our own recordings: one JSON object each, named by its "event" key."""

from collections.abc import Iterable
from dataclasses import replace
from typing import Annotated, Any

import msgspec

from acquisition.errors import RecordingError
from acquisition.recording import Flash, Marker, Matrix, Recording, Trial

FORMAT_VERSION = 3
STREAM_NAME = "Speller markers"


class _Key(msgspec.Struct):
    label: str


_NEEDED: dict[str, dict[str, Any]] = {
    "run": {"format": int},
    "trial": {
        "trial": int,
        "columns": Annotated[int, msgspec.Meta(ge=1)],
        "keys": list[_Key],
        "cue": int | None,
        "line": str,
    },
    "flash": {"trial": int, "cells": list[int], "duration_s": float},
    "selection": {"trial": int, "removed": int, "added": str},
}


def check_version(version: int) -> None:
    if version > FORMAT_VERSION:
        raise RecordingError(
            f"it was made by a newer version of the speller (format {version}): please upgrade"
        )


def apply_journal(recording: Recording, markers: Iterable[Marker]) -> Recording:
    """Give a recording the trials that its journal tells of."""
    run: dict[str, Any] = {}
    prompts: dict[int, dict[str, Any]] = {}
    flashes: dict[int, list[Flash]] = {}
    finished: set[int] = set()
    typed = None
    for time_s, text in markers:
        event = _checked(text)
        number = event.get("trial", -1)
        match event["event"]:
            case "run":
                check_version(event["format"])
                if run:  # LabRecorder was left on for several runs, which number their trials anew
                    raise RecordingError("it holds several runs: use the speller's own recordings")
                run = event
            case "trial":
                prompts[number], flashes[number] = event, []
            case "flash" if number in prompts:
                cells, cue = tuple(map(int, event["cells"])), prompts[number]["cue"]
                if not all(0 <= cell < len(prompts[number]["keys"]) for cell in cells):
                    raise RecordingError("it is damaged: a flash lies outside the matrix")
                onset_s = time_s + run.get("delay_s", 0.0)
                target = None if cue is None else cue in cells
                flashes[number].append(Flash(onset_s, float(event["duration_s"]), cells, target))
            case "selection" if number in prompts:
                finished.add(number)
                if event.get("revised") is not None:  # the search chose, and no model could again
                    prompts[number]["found"] = event
                if prompts[number]["cue"] is None:
                    before = prompts[number]["line"] if typed is None else typed
                    typed = before[: max(0, len(before) - event["removed"])] + event["added"]
    trials = tuple(
        Trial(tuple(flashes[number]), _matrix(prompt), number in finished, prompt)
        for number, prompt in prompts.items()
    )
    return replace(recording, trials=trials, run=run, typed=typed and typed.rstrip(" "))


def _checked(text: str) -> dict[str, Any]:
    try:
        event = msgspec.json.decode(text, type=dict[str, Any])
        for name, kind in _NEEDED.get(msgspec.convert(event.get("event"), str), {}).items():
            msgspec.convert(event.get(name, ...), kind)
    except msgspec.DecodeError as error:
        raise RecordingError(f"it is damaged: its marker {text[:30]!r} is not whole") from error
    return event


def _matrix(prompt: dict[str, Any]) -> Matrix:
    keys = prompt["keys"]
    labels = tuple(key["label"] for key in keys)
    return Matrix(prompt["columns"], labels, tuple(key.get("value", "") for key in keys))

"""Turns a command's flags into the settings, people and recordings that they name."""

import logging
import math
from argparse import Namespace
from collections.abc import Callable
from dataclasses import asdict, fields, replace
from pathlib import Path
from typing import Any, TypeVar

from acquisition import Montage, ReadOptions, Recording, Setup, read_recording
from processing.model import Model, load_model
from speller.audio import piper_voices
from speller.cli import output
from speller.cli.options import unused_flags
from speller.cli.options.person import person as person
from speller.engine.layout import load_layout
from speller.engine.paradigms import RSVP
from speller.errors import SpellerError
from speller.people.model_store import ModelStore
from speller.people.settings import Settings
from speller.simulation.participant import WISHES
from speller.system.downloads import Progress
from speller.writing.prediction import predictors

log = logging.getLogger(__name__)

Group = TypeVar("Group", bound=Any)


def montage(options: Namespace) -> Montage:
    names, channels, reference = map(tuple, (options.names, options.channels, options.reference))
    return Montage(options.preset or "", names, channels, reference, options.unit or "")


def recording(path: Path, options: Namespace) -> Recording:
    return read_recording(path, reading(options))


def reading(options: Namespace) -> ReadOptions:
    return ReadOptions(
        target=tuple(options.target),
        nontarget=tuple(options.nontarget),
        rows=tuple(options.rows),
        columns=tuple(options.columns),
        rate_hz=options.rate,
        stream=options.stream or "",
        board=options.board or "",
        montage=montage(options),
        marker_column=tuple(options.marker_column),
        time_column=options.time_column or "",
        events=str(Path(options.events).absolute()) if options.events else "",
        run=options.run,
    )


def setup(options: Namespace, remembered: Setup | None = None) -> Setup:
    """The amplifier that the flags name, or else the person's last one as the flags change it."""
    if options.source:
        return Setup(options.source, montage(options), dict(options.option), options.markers)
    if not remembered:
        raise SpellerError("name the amplifier with --source; `speller sources` lists them")
    given = {name: value for name, value in asdict(montage(options)).items() if value}
    return Setup(
        remembered.source,
        replace(remembered.montage, **given),
        remembered.options | dict(options.option),
        options.markers,
    )


def model(options: Namespace, fingerprint: object = None) -> Model:
    """The file that is named; or the person's model with this fingerprint, or that in use."""
    return (
        load_model(options.model)
        if options.model
        else ModelStore(person(options)).load(fingerprint)
    )


def settings(options: Namespace, usual: Settings) -> Settings:
    """The usual settings, with each that has a flag of the same name overridden by it."""

    def overridden(group: Group) -> Group:
        given = {field.name: getattr(options, field.name, None) for field in fields(group)}
        return replace(group, **{name: v for name, v in given.items() if v is not None})

    if options.picture and not Path(options.picture).is_file():
        raise SpellerError(f"{options.picture}: there is no such picture")
    for name in ("layout", "picture", "predictor", "voice"):  # they may be used from elsewhere
        if (path := getattr(options, name, None)) and _is_file_or_model(name, path):
            setattr(options, name, str(Path(path).resolve()))
    stimuli, writing = overridden(usual.stimuli), overridden(usual.writing)
    if options.picture and not options.style:
        stimuli = replace(stimuli, style="face")
    if stimuli.paradigm == RSVP and stimuli.style == "face":
        unused_flags.warn(options, ["--style", "--picture"], "in rsvp a face would hide the key")
    if not writing.type_elsewhere:
        unused_flags.warn(options, ["--send-enter"], "nothing is typed without --type-elsewhere")
    if getattr(options, "voice", None) and not options.headless:
        _fetch(options.voice, piper_voices.prepare)
    if stimuli.style != "face":
        unused_flags.warn(options, ["--picture"], "only --style face shows a picture")
    if getattr(options, "error_rate", None) and not options.sequences:
        writing = replace(writing, sequences=None)  # a stored fixed count would outrank the flag
    if writing.language == "en":
        fetch_predictor(options)
    if options.layout:
        load_layout(options.layout)
    care = overridden(usual.care)
    return replace(usual, stimuli=stimuli, writing=writing, care=care)


def wishes(options: Namespace, settings: Settings | None = None) -> str:
    """What the simulated participant is to write."""
    usual = WISHES.capitalize() if settings and settings.writing.sentence_case else WISHES
    return usual if options.text is None else str(options.text)


def speed(options: Namespace, fastest: float) -> float:
    """The speed as a multiple of real time, limited to `fastest` with a warning."""
    if fastest < (options.speed or 1.0) < math.inf:
        log.warning("--speed %g is more than can be followed: it is %g.", options.speed, fastest)
    return min(options.speed or 1.0, fastest)


def fetch_predictor(options: Namespace) -> None:
    """Download the predictor that --predictor names. A failure is only a warning."""
    if predictor := getattr(options, "predictor", None):
        _fetch(predictor, predictors.prepare)


def _fetch(name: str, prepare: Callable[[str, Progress], None]) -> None:
    try:
        with output.progress(f"Fetching {name}", at_once=True) as progress:
            prepare(name, progress)
    except SpellerError as error:
        log.warning("%s", error)


def _is_file_or_model(flag: str, value: str) -> bool:
    if flag != "predictor":
        return Path(value).is_file()
    return value not in (predictors.BUILT_IN, *predictors.REPOSITORIES) and Path(value).is_dir()

"""`speller calibrate`"""

from __future__ import annotations

import logging
import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING

from speller.cli import output
from speller.cli.options import flags
from speller.cli.options.unused_flags import Rule, flags_of
from speller.cli.options.values import within
from speller.errors import SpellerError
from speller.system.files import refuse_existing

if TYPE_CHECKING:
    from speller.people.person import Person
    from speller.workflows.calibrating import TrainingData

log = logging.getLogger(__name__)

SUMMARY = "make a person's model, live or from recordings"
_LIVE_ONLY = (
    "--no-recording --text --characters --sequences --fullscreen --option --markers".split()
)
UNUSED = [
    flags.NO_WINDOW,
    Rule(
        [*_LIVE_ONLY, *flags_of(flags.stimuli)],
        lambda o: o.files,
        "with --from, the cues and flashes are those of the recordings",
    ),
    Rule(flags_of(flags.files), lambda o: not o.files, "it is for files: see --from"),
    Rule(["--characters"], lambda o: o.text, "--text names the characters"),
    Rule(["--use"], lambda o: o.model, "--model keeps it outside the person's folder"),
]


def add_flags(parser: ArgumentParser) -> None:
    flags.user_or_model(parser)
    add = parser.add_argument
    add(
        "--from",
        dest="files",
        type=Path,
        nargs="+",
        action="extend",
        metavar="FILE",
        help="train on recordings",
    )
    add("--method", default="default", help="see `speller evaluate --list`")
    add("--force", action="store_true", help="save the model even if it is not usable")
    add("--use", action="store_true", help="use it even if it is worse than the one in use")
    add("--report", type=Path, metavar="FILE", help="for the HTML report; by default by the model")
    add("--text", help="the characters to cue in a live run")
    add("--characters", type=within(2, 1000, int), metavar="N", help="or how many to cue")
    flags.no_recording(parser)
    flags.sequences(parser)
    flags.screen(parser)
    flags.amplifier(parser)
    flags.stimuli(parser)
    flags.files(parser)


def run(options: Namespace) -> int:
    from speller.cli.options import resolve
    from speller.workflows.calibrating import SaveOptions, train_and_save

    person = resolve.person(options)
    if options.files and options.source:
        raise SpellerError("calibrate either live with --source, or from recordings with --from")
    for path in filter(None, (options.model, options.report)):
        refuse_existing(path)
    training_data = _from_files(options) if options.files else _live(options, person)
    with output.progress("Training") as progress:
        saving = SaveOptions(options.model, options.report, options.force, options.use)
        outcome = train_and_save(training_data, person, saving, progress=progress)

    verdict, model, saved = (
        outcome.calibration.verdict,
        outcome.calibration.model,
        outcome.model_path,
    )
    result = {
        "usable": verdict.usable,
        "auc": verdict.auc,
        "window_ms": model.window_ms,
        "verdict": verdict.grade,
        "cause": verdict.cause,
        "next_step": verdict.next_step,
        "help_s": verdict.help_s,
        "letter_s": verdict.letter_s,
        "in_use": outcome.in_use,
        "model": saved and str(saved),
        "report": str(outcome.report_path),
    }
    start_ms, end_ms = model.window_ms
    output.show(
        options,
        result,
        f"Verdict: {verdict.grade}. {verdict.cause} {verdict.next_step}",
        verdict.pace,
        f"AUC {verdict.auc:.2f} on held-out characters; window {start_ms:.0f} to {end_ms:.0f} ms",
        *(f"{name.title()}: {result[name]}" for name in ("model", "report") if result[name]),
    )
    if outcome.doubt and saved:
        log.warning("%s So it is not in use; `speller models --use` chooses it.", outcome.doubt)
    if not saved:
        print("speller: not usable, so no model was saved; --force saves it", file=sys.stderr)
    return 0 if saved else 1


def _from_files(options: Namespace) -> TrainingData:
    from acquisition import read_runs
    from acquisition.formats import check_events
    from speller.cli.options import resolve
    from speller.workflows.calibrating import recorded_training_data

    if len({path.resolve() for path in options.files}) < len(options.files):
        raise SpellerError("a file is named twice, so it would be tested on itself")
    check_events(reading := resolve.reading(options), options.files)
    runs = [run for path in options.files for run in read_runs(path, reading)]
    return recorded_training_data(runs, options.method)


def _live(options: Namespace, person: Person) -> TrainingData:
    from speller.calibration.copy_spelling import CHARACTERS, SEQUENCES, CueSettings
    from speller.cli import running
    from speller.cli.options import resolve
    from speller.people.folders import DataFolder
    from speller.workflows.calibrating import CuedRun
    from speller.workflows.connection import Connection

    settings = resolve.settings(options, person.settings())
    setup = resolve.setup(options, settings.setup)
    cue_settings = CueSettings(
        options.method,
        options.characters or CHARACTERS,
        options.sequences or SEQUENCES,
        options.text or "",
        stop_early=not (options.characters or options.text),
    )
    running.check_screen(options)
    with Connection(DataFolder(options.data_dir), setup) as connection:
        cued = CuedRun(connection, person, settings, cue_settings)
        view = running.perform(connection.acquisition, cued.plan, options)
    return cued.training_data(view.link)

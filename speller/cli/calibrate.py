"""`speller calibrate`"""

import logging
import sys
from argparse import Namespace

from acquisition import read_runs
from speller.calibration.copy_spelling import CHARACTERS, SEQUENCES, CueSettings
from speller.cli import choices, output, running
from speller.errors import SpellerError
from speller.people.folders import DataFolder
from speller.people.person import Person
from speller.system.files import refuse_existing
from speller.workflows.calibrating import (
    CuedRun,
    SaveOptions,
    TrainingData,
    recorded_training_data,
    train_and_save,
)
from speller.workflows.connection import Connection

log = logging.getLogger(__name__)


def run(options: Namespace) -> int:
    person = choices.person(options)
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
    if len({path.resolve() for path in options.files}) < len(options.files):
        raise SpellerError("a file is named twice, so it would be tested on itself")
    if options.events and len(options.files) > 1:
        raise SpellerError("--events holds the markers of one recording, and there are several")
    runs = [run for path in options.files for run in read_runs(path, choices.reading(options))]
    return recorded_training_data(runs, options.method)


def _live(options: Namespace, person: Person) -> TrainingData:
    settings = choices.settings(options, person.settings())
    setup = choices.setup(options, settings.setup)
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
        view = running.perform(
            connection.acquisition, cued.plan, options, f"Calibrating {person.name}"
        )
    return cued.training_data(view.link)

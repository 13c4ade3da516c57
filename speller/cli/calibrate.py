"""`speller calibrate`"""

import sys
from argparse import Namespace
from dataclasses import replace
from typing import Any

from acquisition.sources import make_source
from acquisition.thread import AcquisitionThread
from processing import ProcessingError
from processing.methods import find_method
from speller.calibration.copy_spelling import CHARACTERS, SEQUENCES, Course
from speller.calibration.fitting import calibrate
from speller.calibration.labelled_epochs import LabelledEpochs, cut_epochs
from speller.cli import choices, output, running
from speller.errors import SpellerError
from speller.people.folders import DataFolder, Person
from speller.system.files import dated_path, refuse_existing, write_file
from speller.workflows.connection import Desk
from speller.workflows.report import make_report

Stimuli = dict[str, Any] | None


def run(options: Namespace) -> int:
    person = choices.person(options)
    if options.files and options.source:
        raise SpellerError("calibrate either live with --source, or from recordings with --from")
    for path in filter(None, (options.model, options.report)):
        refuse_existing(path)
    examples, stimuli = _from_files(options) if options.files else _live(options, person)
    try:
        with output.progress("Training") as progress:
            calibration = calibrate(examples, options.method, stimuli, progress)
    except ProcessingError as error:
        raise SpellerError(
            f"{options.files[0] if options.files else 'the run'}: {error}"
        ) from error

    verdict, model = calibration.verdict, calibration.model
    saved = verdict.usable or options.force
    path = options.model or person.new_model_path()
    if saved:
        write_file(path, model.to_bytes())
    beside = path.with_name(f"{path.stem}_report.html")
    beside = dated_path(path.parent, f"_{beside.name}") if beside.exists() else beside
    report = options.report or (
        beside if options.model else person.report_path(path if saved else None)
    )
    write_file(report, make_report(calibration, examples, options.user or path.stem).encode())

    result = {
        "usable": verdict.usable,
        "auc": verdict.auc,
        "window_ms": model.window_ms,
        "verdict": verdict.grade,
        "cause": verdict.cause,
        "next_step": verdict.next_step,
        "model": str(path) if saved else None,
        "report": str(report),
    }
    start_ms, end_ms = model.window_ms
    output.show(
        options,
        result,
        f"Verdict: {verdict.grade}. {verdict.cause} {verdict.next_step}",
        f"AUC {verdict.auc:.2f} on held-out characters; window {start_ms:.0f} to {end_ms:.0f} ms",
        *(f"{name.title()}: {result[name]}" for name in ("model", "report") if result[name]),
    )
    if not saved:
        print("speller: not usable, so no model was saved; --force saves it", file=sys.stderr)
    return 0 if saved else 1


def _from_files(options: Namespace) -> tuple[LabelledEpochs, Stimuli]:
    method = find_method(options.method)
    if len({path.resolve() for path in options.files}) < len(options.files):
        raise SpellerError("a file is named twice, so it would be tested on itself")
    recordings = [choices.recording(path, options) for path in options.files]
    stimuli = recordings[0].run.get("stimuli")
    return cut_epochs(recordings, method), stimuli if isinstance(stimuli, dict) else None


def _live(options: Namespace, person: Person) -> tuple[LabelledEpochs, Stimuli]:
    usual = person.settings()
    settings = choices.settings(options, usual)
    setup = choices.setup(options, settings.setup)
    course = Course(
        options.method,
        options.characters or CHARACTERS,
        options.sequences or SEQUENCES,
        options.text or "",
        stop_early=not (options.characters or options.text),
    )
    running.check_screen(options)
    with AcquisitionThread(source := make_source(setup)) as acquisition:
        if source.script:
            raise SpellerError("that stream plays a recording: calibrate --from the file itself")
        desk = Desk(DataFolder(options.data_dir), person, source, acquisition.info, setup.markers)
        plan, task = desk.calibration(settings, course)
        running.perform(acquisition, plan, options, f"Calibrating {person.name}")
    examples = task.examples(acquisition.info)
    if options.user:  # spelling must flash as the calibration did
        writing = replace(usual.writing, layout=settings.writing.layout)
        person.save_settings(replace(settings, writing=writing, setup=setup))
    return examples, settings.stimuli.shaping()

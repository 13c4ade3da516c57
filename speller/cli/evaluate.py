"""`speller evaluate`"""

import os
import unicodedata
from argparse import Namespace
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from acquisition.text import read_text
from processing.methods import METHODS, find_method
from speller.cli import choices, output
from speller.errors import SpellerError
from speller.evaluation.compare import Row, in_parallel, measure, summarise
from speller.evaluation.held_out import Subject
from speller.evaluation.ladder import climb, ladder_rows, ladder_table, rest_table
from speller.evaluation.tables import as_csv, as_text, percent
from speller.evaluation.typing_rate import lines_of
from speller.system.files import refuse_existing, write_file
from speller.writing.language import predictors

MAX_TEXT_BYTES = 2**17
SHOWN_SEQUENCES = (1, 2, 3, 5, 10, 15)


def run(options: Namespace) -> None:
    if options.list:
        summaries = {name: method.summary for name, method in METHODS.items()}
        output.show(options, {"methods": summaries}, as_text(["Method", ""], summaries.items()))
        return
    if options.csv:
        refuse_existing(options.csv)
    names = list(dict.fromkeys(options.method or ["default"]))
    for name in set(names) - {"all"}:
        find_method(name)
    rows = _type(options, names) if options.type else _compare(options, names)
    if options.csv:
        write_file(options.csv, as_csv(rows), private=False)


def _subjects(options: Namespace) -> list[Subject]:
    if not options.train:
        raise SpellerError("name the recordings with --train, once for each person")
    tests = options.test or [[]] * len(options.train)
    if len(tests) != len(options.train):
        raise SpellerError("give --test once for each --train, or not at all")
    labels = [paths[0].stem for paths in options.train]
    if len(set(labels)) < len(labels):
        labels = [
            f"{n} {paths[0].parent.name}/{paths[0].stem}"
            for n, paths in enumerate(options.train, 1)
        ]
    subjects = []
    for label, train, test in zip(labels, options.train, tests, strict=True):
        if len(set(map(os.path.realpath, train + test))) < len(train + test):
            raise SpellerError(f"{label}: a file is named twice, so it would be tested on itself")
        read = [[choices.recording(path, options) for path in paths] for paths in (train, test)]
        subjects.append(Subject(label, read[0], read[1], options.folds))
    return subjects


def _compare(options: Namespace, names: list[str]) -> list[Row]:
    subjects = _subjects(options)
    if "all" in names:
        possible = [n for n in METHODS if all(s.has_channels_for(METHODS[n]) for s in subjects)]
        names = possible + [name for name in names if name not in (*possible, "all")]
    calls = [(s, name, options.zero_phase, options.seed or 0) for s in subjects for name in names]
    with output.progress("Evaluating") as progress:
        rows = in_parallel(measure, calls, options.jobs, progress)
    summary = summarise(rows)
    tables = [_rows_table(rows), *([_summary_table(summary)] if len(subjects) > 1 else [])]
    tables += [
        f"{row['person']}, {row['method']}, % right from averages of: "
        + ", ".join(f"{count}: {percent(share)}" for count, share in averaged.items())
        for row in rows
        if (averaged := row["accuracy_on_averages"])
    ]
    output.show(options, {"results": rows, "summary": summary}, "\n\n".join(tables))
    return rows


def _type(options: Namespace, names: list[str]) -> list[Row]:
    if len(names) > 1 or "all" in names:
        raise SpellerError("--type measures one method at a time")
    lines, subjects = _lines(options.type) * options.repeats, _subjects(options)
    neural = None
    if options.predictor:  # a measure never falls back on another predictor
        choices.fetch_predictor(options)
        neural = predictors.ready_folder(options.predictor, options.language)
        if not neural and options.predictor != predictors.BUILT_IN:
            raise SpellerError(f"--predictor {options.predictor} cannot be measured")
    calls = [
        (s, names[0], lines, options.language, options.seed or 0, options.zero_phase, neural)
        for s in subjects
    ]
    with output.progress("Typing") as progress:
        ladders = in_parallel(climb, calls, options.jobs, progress)
    rows = ladder_rows({s.name: ladder for s, ladder in zip(subjects, ladders, strict=True)})
    heading = "Correct characters a minute (selections right, %). Each column adds one part."
    output.show(options, {"typing": rows}, heading, ladder_table(rows), "", rest_table(rows))
    return rows


def _lines(path: Path) -> list[str]:
    try:
        if path.stat().st_size > MAX_TEXT_BYTES:
            raise SpellerError(f"it is over {MAX_TEXT_BYTES} bytes long")
        return lines_of(unicodedata.normalize("NFC", read_text(path)))
    except SpellerError as error:
        raise SpellerError(f"{path}: {error}") from error


def _rows_table(rows: Sequence[Row]) -> str:
    header = ["Person", "Method", "AUC", *map(str, SHOWN_SEQUENCES), "Best bits/min", "ms/flash"]
    table = [
        [
            row["person"],
            row["method"],
            f"{row['auc']:.3f}",
            *(percent(dict(enumerate(row["letter_accuracy"], 1)).get(n)) for n in SHOWN_SEQUENCES),
            f"{max(row['bits_per_minute'], default=np.nan):.1f}",
            f"{row['ms_per_flash']:.2f}",
        ]
        for row in rows
    ]
    return "Letters right, in %, by the number of sequences\n" + as_text(header, table)


def _summary_table(summary: Sequence[Row]) -> str:
    header = ["Method", "Mean", "Deviation", "Least", "Most", f"p against {summary[0]['method']}"]
    table = [
        [
            row["method"],
            *(percent(row[key]) for key in ("mean", "deviation", "least", "most")),
            "–" if row["p_value"] is None else f"{row['p_value']:.2g}",
        ]
        for row in summary
    ]
    return "Letters right from one sequence, in %, over the people\n" + as_text(header, table)

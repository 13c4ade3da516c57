"""`speller evaluate`"""

import logging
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
from speller.evaluation.ablation import STAGES, ablation_table, rest_table, typing_rows
from speller.evaluation.cohort import Assignment, Member, Outcome, members_of, run_assignments
from speller.evaluation.compare import Row, method_rows, summarise
from speller.evaluation.result_cache import ResultCache
from speller.evaluation.tables import as_csv, as_text, percent
from speller.evaluation.typing_rate import lines_of
from speller.system.downloads import cache_folder
from speller.system.files import refuse_existing, write_file
from speller.writing.prediction import predictors

log = logging.getLogger(__name__)

MAX_TEXT_BYTES = 2**17
SHOWN_SEQUENCES = (1, 2, 3, 5, 10, 15)


def run(options: Namespace) -> int:
    if options.list:
        summaries = {name: method.summary for name, method in METHODS.items()}
        output.show(options, {"methods": summaries}, as_text(["Method", ""], summaries.items()))
        return 0
    if options.csv:
        refuse_existing(options.csv)
    names = list(dict.fromkeys(options.method or ["default"]))
    for name in set(names) - {"all"}:
        find_method(name)
    members = _members(options)
    rows, failures = (_type if options.type else _compare)(options, members, names)
    if options.csv:
        write_file(options.csv, as_csv(rows), private=False)
    return int(bool(failures and not options.cohort))


def _members(options: Namespace) -> list[Member]:
    reading = choices.reading(options)
    if bool(options.train) == bool(options.cohort):
        raise SpellerError(
            "name the recordings with --train, once for each person; or else a folder of people "
            "with --cohort"
        )
    members = (
        members_of(options.cohort, reading, options.folds) if options.cohort else _named(options)
    )
    if options.events and sum(len(member.train + member.test) for member in members) > 1:
        raise SpellerError("--events holds the markers of one recording, and there are several")
    return members


def _named(options: Namespace) -> list[Member]:
    tests = options.test or [[]] * len(options.train)
    if len(tests) != len(options.train):
        raise SpellerError("give --test once for each --train, or not at all")
    labels = [paths[0].stem for paths in options.train]
    if len(set(labels)) < len(labels):
        labels = [
            f"{n} {paths[0].parent.name}/{paths[0].stem}"
            for n, paths in enumerate(options.train, 1)
        ]
    members = []
    for label, train, test in zip(labels, options.train, tests, strict=True):
        if len(set(map(os.path.realpath, train + test))) < len(train + test):
            raise SpellerError(f"{label}: a file is named twice, so it would be tested on itself")
        own = [tuple(path.absolute() for path in paths) for paths in (train, test)]
        members.append(Member(label, own[0], own[1], choices.reading(options), options.folds))
    return members


def _carry_out(
    options: Namespace, doing: str, assignments: list[Assignment]
) -> tuple[list[Outcome], Row]:
    """The outcomes, and the JSON keys on how they were come by."""
    folder = options.results or (options.cohort and cache_folder() / "results")
    kept = ResultCache(folder) if folder else None
    with output.progress(doing) as progress:
        outcomes, resumed = run_assignments(
            assignments, options.jobs, options.scheduler, kept, progress
        )
    warnings: dict[str, None] = {}  # each once, and in order
    failures: dict[tuple[str, str], None] = {}
    for assignment, outcome in zip(assignments, outcomes, strict=True):
        person = assignment.member.name
        warnings |= dict.fromkeys(f"{person}: {warning}" for warning in outcome.warnings)
        failures |= dict.fromkeys((person, failure) for failure in outcome.failures)
    causes = [cause for _, cause in failures]
    measured = any(outcome.rows for outcome in outcomes)
    for line in [*warnings, *(f"Left out: {cause}" for cause in causes[not measured :])]:
        log.warning("%s", line)
    if not measured:
        raise SpellerError([*causes, "none of the methods has its electrodes"][0])
    if resumed:
        log.warning("%d of %d results were kept from before, in %s", resumed, len(outcomes), folder)
    return outcomes, {
        "failures": [{"person": person, "cause": cause} for person, cause in failures],
        "resumed": resumed,
    }


def _compare(options: Namespace, members: list[Member], names: list[str]) -> tuple[list[Row], bool]:
    wanted = [name for name in dict.fromkeys([*METHODS, *names]) if name != "all"]
    assignments = [
        Assignment(
            member, method_rows, (name, name not in names, options.zero_phase, options.seed or 0)
        )
        for member in members
        for name in (wanted if "all" in names else names)
    ]
    outcomes, notes = _carry_out(options, "Evaluating", assignments)
    pairs = zip(assignments, outcomes, strict=True)
    impossible = {a.arguments[0] for a, outcome in pairs if not (outcome.rows or outcome.failures)}
    rows = [row for outcome in outcomes for row in outcome.rows if row["method"] not in impossible]
    summary = summarise(rows)
    tables = [_rows_table(rows), *([_summary_table(summary)] if len(members) > 1 else [])]
    tables += [
        f"{row['person']}, {row['method']}, % right from averages of: "
        + ", ".join(f"{count}: {percent(share)}" for count, share in averaged.items())
        for row in rows
        if (averaged := row["accuracy_on_averages"])
    ]
    output.show(options, {"results": rows, "summary": summary, **notes}, "\n\n".join(tables))
    return rows, bool(notes["failures"])


def _type(options: Namespace, members: list[Member], names: list[str]) -> tuple[list[Row], bool]:
    if len(names) > 1 or "all" in names:
        raise SpellerError("--type measures one method at a time")
    lines, neural = _lines(options.type) * options.repeats, None
    if options.predictor:  # a measure never falls back on another predictor
        choices.fetch_predictor(options)
        neural = predictors.ready_folder(options.predictor, options.language)
        if not neural and options.predictor != predictors.BUILT_IN:
            raise SpellerError(f"--predictor {options.predictor} cannot be measured")
    arguments = names[0], lines, options.language, options.seed or 0, options.zero_phase, neural
    outcomes, notes = _carry_out(
        options, "Typing", [Assignment(member, typing_rows, arguments) for member in members]
    )
    rows = [row for outcome in outcomes for row in outcome.rows]
    rows.sort(key=lambda row: STAGES.index(row["speller"]))
    heading = "Correct characters a minute (selections right, %). Each column adds one part."
    output.show(
        options, {"typing": rows, **notes}, heading, ablation_table(rows), "", rest_table(rows)
    )
    return rows, bool(notes["failures"])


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

"""`speller evaluate`"""

from __future__ import annotations

import logging
import os
import unicodedata
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from speller import languages
from speller.cli import output
from speller.cli.options import flags
from speller.cli.options.unused_flags import Rule, flags_of
from speller.cli.options.values import within
from speller.errors import SpellerError
from speller.system.files import refuse_existing, write_file

if TYPE_CHECKING:
    from speller.evaluation.cohort import Assignment, Member, Outcome
    from speller.evaluation.compare import Row

log = logging.getLogger(__name__)

MAX_TEXT_BYTES = 2**17

SUMMARY = "compare methods, or measure the typing rate"
_MEASURING = """
    --train --test --method --folds --zero-phase --csv --jobs --cohort --results --scheduler --seed
    --type
"""
UNUSED = [
    flags.NO_DATA,
    Rule(
        [*_MEASURING.split(), *flags_of(flags.reading)],
        lambda o: o.list,
        "--list only lists the methods",
    ),
    Rule(["--test"], lambda o: o.cohort, "each person's characters are split"),
    Rule(["--jobs"], lambda o: o.scheduler, "the cluster has its own workers"),
    Rule(["--folds"], lambda o: o.test and not o.cohort, "--test names what is held out"),
    Rule(
        ["--language", "--repeats", "--predictor"],
        lambda o: o.list or not o.type,
        "nothing is typed without --type",
    ),
]


def add_flags(parser: ArgumentParser) -> None:
    add = parser.add_argument
    several: dict[str, Any] = {"type": Path, "nargs": "+", "action": "append", "metavar": "FILE"}
    add("--train", **several, help="one person's recordings; repeat it for each person")
    add("--test", **several, help="held-out recordings, once for each --train")
    add("--cohort", type=Path, metavar="FOLDER", help="of people, each a folder or a recording")
    add("--results", type=Path, metavar="DIR", help="where to keep finished ones, to resume")
    add("--scheduler", metavar="ADDRESS", help="of a Dask cluster to run on")
    add("--method", nargs="+", action="extend", metavar="M", help="names, or all")
    add("--list", action="store_true", help="list the methods")
    add("--folds", type=within(2, 100, int), default=4, metavar="N", help="without --test")
    add("--zero-phase", action="store_true", help="filter both ways, as the papers did")
    add("--type", type=Path, metavar="TEXTFILE", help="measure the rate of typing this text")
    add("--language", choices=languages.codes(), default="en", help="of that text")
    add("--repeats", type=within(1, 1000, int), default=5, metavar="N", help="of typing it")
    add("--csv", type=Path, metavar="FILE", help="also write the rows as CSV")
    add("--jobs", type=within(1, 1024, int), metavar="N", help="processes; by default all cores")
    flags.predictor(parser)
    flags.seed(parser)
    flags.reading(parser)


def run(options: Namespace) -> int:
    from processing.methods import METHODS, find_method
    from speller.evaluation.tables import as_csv, as_text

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
    from acquisition.formats import check_events
    from speller.cli.options import resolve
    from speller.evaluation.cohort import members_of

    reading = resolve.reading(options)
    if bool(options.train) == bool(options.cohort):
        raise SpellerError(
            "name the recordings with --train, once for each person; or else a folder of people "
            "with --cohort"
        )
    members = (
        members_of(options.cohort, reading, options.folds) if options.cohort else _named(options)
    )
    check_events(reading, [path for member in members for path in member.files])
    return members


def _named(options: Namespace) -> list[Member]:
    from speller.cli.options import resolve
    from speller.evaluation.cohort import Member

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
        members.append(Member(label, own[0], own[1], resolve.reading(options), options.folds))
    return members


def _measure(
    options: Namespace, doing: str, assignments: list[Assignment]
) -> tuple[list[Outcome], Row]:
    """The outcomes, and the JSON keys `failures` and `resumed`."""
    from speller.evaluation.cohort import run_assignments
    from speller.evaluation.result_cache import ResultCache
    from speller.system.downloads import cache_folder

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
    from processing.methods import METHODS
    from speller.evaluation.cohort import Assignment
    from speller.evaluation.compare import method_rows, rows_table, summarise, summary_table
    from speller.evaluation.tables import percent

    wanted = [name for name in dict.fromkeys([*METHODS, *names]) if name != "all"]
    assignments = [
        Assignment(
            member, method_rows, (name, name not in names, options.zero_phase, options.seed or 0)
        )
        for member in members
        for name in (wanted if "all" in names else names)
    ]
    outcomes, notes = _measure(options, "Evaluating", assignments)
    pairs = zip(assignments, outcomes, strict=True)
    impossible = {a.arguments[0] for a, outcome in pairs if not (outcome.rows or outcome.failures)}
    rows = [row for outcome in outcomes for row in outcome.rows if row["method"] not in impossible]
    summary = summarise(rows)
    tables = [rows_table(rows), *([summary_table(summary)] if len(members) > 1 else [])]
    tables += [
        f"{row['person']}, {row['method']}, % right from averages of: "
        + ", ".join(f"{count}: {percent(share)}" for count, share in averaged.items())
        for row in rows
        if (averaged := row["accuracy_on_averages"])
    ]
    output.show(options, {"results": rows, "summary": summary, **notes}, "\n\n".join(tables))
    return rows, bool(notes["failures"])


def _type(options: Namespace, members: list[Member], names: list[str]) -> tuple[list[Row], bool]:
    from speller.cli.options import resolve
    from speller.evaluation.ablation import STAGES, ablation_table, rest_table, typing_rows
    from speller.evaluation.cohort import Assignment
    from speller.writing.prediction import predictors

    if len(names) > 1 or "all" in names:
        raise SpellerError("--type measures one method at a time")
    lines, neural = _lines(options.type) * options.repeats, None
    if options.predictor:  # a measure never falls back on another predictor
        resolve.fetch_predictor(options)
        neural = predictors.ready_folder(options.predictor, options.language)
        if not neural and options.predictor != predictors.BUILT_IN:
            raise SpellerError(f"--predictor {options.predictor} cannot be measured")
    arguments = names[0], lines, options.language, options.seed or 0, options.zero_phase, neural
    outcomes, notes = _measure(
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
    from acquisition.text import read_text
    from speller.evaluation.typing_rate import lines_of

    try:
        if path.stat().st_size > MAX_TEXT_BYTES:
            raise SpellerError(f"it is over {MAX_TEXT_BYTES} bytes long")
        return lines_of(unicodedata.normalize("NFC", read_text(path)))
    except SpellerError as error:
        raise SpellerError(f"{path}: {error}") from error

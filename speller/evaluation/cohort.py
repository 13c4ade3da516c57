"""Many people: each is loaded in a worker, and what fails for one costs nobody else."""

import logging
import threading
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from acquisition import AcquisitionError, ReadOptions, Recording, read_runs
from acquisition.errors import describe
from acquisition.formats.folders import is_recording, recordings_in
from processing import ProcessingError
from processing.training import Progress
from speller.calibration.labelled_epochs import labelled_trials
from speller.errors import SpellerError
from speller.evaluation.compare import Row
from speller.evaluation.held_out import Subject
from speller.evaluation.result_cache import ResultCache
from speller.evaluation.workers import WorkerDiedError, as_finished

NOT_PEOPLE = ("code", "derivatives", "sourcedata", "stimuli")  # in BIDS


@dataclass(frozen=True)
class Member:
    """One person's files, not yet read. With `spares`, a bad one is done without."""

    name: str
    train: tuple[Path, ...]
    test: tuple[Path, ...]
    reading: ReadOptions
    folds: int
    spares: bool = False


@dataclass(frozen=True)
class Assignment:
    """`measure` is called with the person's `Subject`, and the `arguments`."""

    member: Member
    measure: Callable[..., list[Row]]
    arguments: tuple[Any, ...]

    def __repr__(self) -> str:
        return repr((self.member, self.measure.__name__, self.arguments))


@dataclass
class Outcome:
    rows: list[Row] = field(default_factory=list)
    failures: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def members_of(folder: Path, reading: ReadOptions, folds: int) -> list[Member]:
    """Each folder in it is a person, and so is each recording that lies in it."""
    members = []
    for path in sorted(folder.absolute().iterdir()):
        if path.name.startswith(".") or path.name in NOT_PEOPLE:
            continue
        if path.is_dir() or is_recording(path):
            files = recordings_in(path) if path.is_dir() else []
            members.append(Member(path.name, tuple(files or [path]), (), reading, folds, True))
    if not members:
        raise SpellerError(f"{folder} holds no people: give each a folder, or one recording")
    return members


def run_assignments(
    assignments: Sequence[Assignment],
    jobs: int | None,
    scheduler: str | None,
    kept: ResultCache | None,
    progress: Progress,
) -> tuple[list[Outcome], int]:
    """The outcomes in order, and how many were there already."""
    keys = [kept.key(a, [*a.member.train, *a.member.test]) if kept else "" for a in assignments]
    found = [kept and kept.load(key, Outcome) for key in keys]
    outcomes = {number: outcome for number, outcome in enumerate(found) if outcome}
    left, resumed = [n for n in range(len(found)) if n not in outcomes], len(outcomes)
    for place, outcome in as_finished(_work, [(assignments[n],) for n in left], jobs, scheduler):
        number = left[place]
        if isinstance(outcome, WorkerDiedError):
            outcome = Outcome(failures=[f"{assignments[number].member.name}: {outcome}"])
        if kept and outcome.rows:
            kept.save(keys[number], outcome)
        outcomes[number] = outcome
        progress(len(outcomes) / len(assignments))
    return [outcomes[number] for number in range(len(assignments))], resumed


def _work(assignment: Assignment) -> Outcome:
    member, outcome = assignment.member, Outcome()
    with _collecting(outcome.warnings):
        try:
            train, test = (_runs(own, member, outcome) for own in (member.train, member.test))
            if train:
                subject = Subject(member.name, train, test, member.folds)
                outcome.rows = assignment.measure(subject, *assignment.arguments)
        except (AcquisitionError, ProcessingError, SpellerError) as error:
            outcome.failures.append(str(error))
        except Exception as error:  # hours of other people's results may hang on it
            outcome.failures.append(f"{member.name} failed unexpectedly ({describe(error)})")
    return outcome


def _runs(paths: Sequence[Path], member: Member, outcome: Outcome) -> list[Recording]:
    runs = []
    for path in paths:
        try:
            read = read_runs(path, member.reading)
            for run in read:
                labelled_trials(run)  # refuses one that has no labels
            runs += read
        except (AcquisitionError, SpellerError) as error:
            if not member.spares:
                raise
            outcome.failures.append(str(error))
    return runs


@contextmanager
def _collecting(warnings: list[str]) -> Iterator[None]:
    """The readers' warnings in this thread, which in a worker nobody would see."""
    thread, readers = threading.get_ident(), logging.getLogger("acquisition")

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if record.thread == thread:
                warnings.append(record.getMessage())

    collector = Collector()
    readers.addHandler(collector)
    readers.propagate = False
    try:
        yield
    finally:
        readers.removeHandler(collector)
        readers.propagate = not readers.handlers

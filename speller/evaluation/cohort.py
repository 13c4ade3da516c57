"""Evaluates many people. Each is read in a worker, and a failure affects only that person."""

import logging
import threading
import uuid
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cache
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
from speller.evaluation.result_cache import ResultCache, file_states
from speller.evaluation.workers import WorkerDiedError, as_finished

NOT_PEOPLE = ("code", "derivatives", "sourcedata", "stimuli")  # in BIDS


@dataclass(frozen=True)
class Member:
    """One person's files, not yet read."""

    name: str
    train: tuple[Path, ...]
    test: tuple[Path, ...]
    reading: ReadOptions
    folds: int
    skips_bad_files: bool = False

    @property
    def files(self) -> tuple[Path, ...]:
        return self.train + self.test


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


_last_read: dict[tuple[str, str], tuple[Subject | None, Outcome]] = {}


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
    """The outcomes in order, and how many of them came from the cache."""
    states = cache(file_states)
    keys = [kept.key(a, states(a.member.files)) if kept else "" for a in assignments]
    found = [kept and kept.load(key, Outcome) for key in keys]
    outcomes = {number: outcome for number, outcome in enumerate(found) if outcome}
    left, resumed = [n for n in range(len(found)) if n not in outcomes], len(outcomes)
    evaluation = uuid.uuid4().hex
    calls = [(assignments[number], evaluation) for number in left]
    for place, outcome in as_finished(_work, calls, jobs, scheduler):
        number = left[place]
        if isinstance(outcome, WorkerDiedError):
            outcome = Outcome(failures=[f"{assignments[number].member.name}: {outcome}"])
        if kept and outcome.rows:
            kept.save(keys[number], outcome)
        outcomes[number] = outcome
        progress(len(outcomes) / len(assignments))
    _last_read.clear()
    return [outcomes[number] for number in range(len(assignments))], resumed


def _work(assignment: Assignment, evaluation: str) -> Outcome:
    subject, reading = _read(assignment.member, evaluation)
    outcome = Outcome([], list(reading.failures), list(reading.warnings))
    if subject:
        with _reporting_to(outcome, subject.name):
            outcome.rows = assignment.measure(subject, *assignment.arguments)
    return outcome


def _read(member: Member, evaluation: str) -> tuple[Subject | None, Outcome]:
    """The person's recordings, and what went wrong in reading them.

    A worker keeps the last person that it read, so it reads their files once for all methods.
    """
    if read := _last_read.get((member.name, evaluation)):
        return read
    _last_read.clear()
    subject, outcome = None, Outcome()
    with _reporting_to(outcome, member.name):
        train, test = (_runs(own, member, outcome) for own in (member.train, member.test))
        subject = Subject(member.name, train, test, member.folds) if train else None
    _last_read[member.name, evaluation] = subject, outcome
    return subject, outcome


def _runs(paths: Sequence[Path], member: Member, outcome: Outcome) -> list[Recording]:
    runs = []
    for path in paths:
        try:
            read = read_runs(path, member.reading)
            for run in read:
                labelled_trials(run)  # refuses one that has no labels
            runs += read
        except (AcquisitionError, SpellerError) as error:
            if not member.skips_bad_files:
                raise
            outcome.failures.append(str(error))
    return runs


@contextmanager
def _reporting_to(outcome: Outcome, name: str) -> Iterator[None]:
    """Put any error into the outcome, and the readers' warnings, which a worker would hide."""
    thread, readers = threading.get_ident(), logging.getLogger("acquisition")

    class Collector(logging.Handler):
        def emit(self, record: logging.LogRecord) -> None:
            if record.thread == thread:
                outcome.warnings.append(record.getMessage())

    collector = Collector()
    readers.addHandler(collector)
    readers.propagate = False
    try:
        yield
    except (AcquisitionError, ProcessingError, SpellerError) as error:
        outcome.failures.append(str(error))
    except Exception as error:  # it must not cost the other people's results
        outcome.failures.append(f"{name} failed unexpectedly ({describe(error)})")
    finally:
        readers.removeHandler(collector)
        readers.propagate = not readers.handlers

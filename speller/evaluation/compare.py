"""Methods side by side: a row for each person and method, and a summary over the people."""

from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from joblib import Parallel, delayed
from scipy import stats

from processing import ProcessingError
from processing.methods import find_method
from processing.metrics import auc, calibration_error
from processing.training import Progress
from speller.calibration.letters import accuracy_by_sequences, bits_per_selection
from speller.calibration.respelling import RESPONSE_S
from speller.errors import SpellerError
from speller.evaluation.held_out import Subject, accuracy_on_averages, score_held_out
from speller.writing.settings import PAUSE_S

Row = dict[str, Any]


def in_parallel(
    job: Callable[..., Any], calls: Sequence[Iterable[Any]], jobs: int | None, progress: Progress
) -> list[Any]:
    workers = Parallel((jobs or -1) if len(calls) > 1 else 1, return_as="generator")
    results = []
    for result in workers(delayed(job)(*arguments) for arguments in calls):
        results.append(result)
        progress(len(results) / len(calls))
    return results


def measure(subject: Subject, name: str, zero_phase: bool = False, seed: int = 0) -> Row:
    """`letter_accuracy` and `bits_per_minute` are lists, for 1, 2, ... sequences."""
    method = find_method(name)
    try:
        splits = subject.splits(method, zero_phase=zero_phase)
        held_out = score_held_out(method, splits)
    except ProcessingError as error:
        raise SpellerError(f"{subject.name}, with {name}: {error}") from error
    trials = held_out.scored(seed)
    letters = accuracy_by_sequences(trials)
    bits = [
        60
        * bits_per_selection(accuracy, trials[0].lit.shape[1])
        / (count * trials[0].per_sequence * trials[0].period_s + RESPONSE_S + PAUSE_S)
        for count, accuracy in enumerate(letters, start=1)
    ]
    return {
        "person": subject.name,
        "method": name,
        "auc": auc(held_out.scores, held_out.target),
        "calibration_error": calibration_error(held_out.scores, held_out.target),
        "letter_accuracy": letters,
        "bits_per_minute": bits,
        "ms_per_flash": held_out.flash_ms,
        "accuracy_on_averages": accuracy_on_averages(method, splits, seed),
    }


def summarise(rows: Sequence[Row]) -> list[Row]:
    """Letters from one sequence, over the people; `p_value` is a paired t-test with the first."""
    letters: dict[str, list[float]] = {}
    for row in rows:
        letters.setdefault(row["method"], []).append([*row["letter_accuracy"], np.nan][0])
    first = next(iter(letters.values()))
    return [
        {
            "method": name,
            "people": len(values),
            "auc": float(np.mean([row["auc"] for row in rows if row["method"] == name])),
            "mean": float(np.mean(values)),
            "deviation": float(np.std(values, ddof=1)) if len(values) > 1 else None,
            "least": min(values),
            "most": max(values),
            "p_value": _paired_test(values, first),
        }
        for name, values in letters.items()
    ]


def _paired_test(values: list[float], others: list[float]) -> float | None:
    varies = np.ptp(np.subtract(values, others)) > 1e-9
    return float(stats.ttest_rel(values, others).pvalue) if varies else None

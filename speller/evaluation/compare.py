"""Methods side by side: a row for each person and method, and a summary over the people."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from scipy import stats

from processing import ProcessingError
from processing.methods import find_method
from processing.metrics import auc, calibration_error
from speller.calibration.letters import accuracy_by_sequences, bits_per_selection
from speller.calibration.respelling import RESPONSE_S
from speller.errors import SpellerError
from speller.evaluation.held_out import Subject, accuracy_on_averages, score_held_out
from speller.evaluation.tables import as_text, percent
from speller.writing.settings import PAUSE_S

SHOWN_SEQUENCES = (1, 2, 3, 5, 10, 15)

Row = dict[str, Any]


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


def method_rows(subject: Subject, name: str, optional: bool, *arguments: Any) -> list[Row]:
    """The row of `measure`; or none, if the method is `optional` and lacks its electrodes."""
    possible = not optional or subject.has_channels_for(find_method(name))
    return [measure(subject, name, *arguments)] if possible else []


def summarise(rows: Sequence[Row]) -> list[Row]:
    """Letters from one sequence, over the people; `p_value` is a paired t-test with the first."""
    letters: dict[str, dict[str, float]] = {}
    for row in rows:
        letters.setdefault(row["method"], {})[row["person"]] = [*row["letter_accuracy"], np.nan][0]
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
            "p_value": _paired_test(people, first),
        }
        for name, people in letters.items()
        for values in [list(people.values())]
    ]


def _paired_test(these: dict[str, float], those: dict[str, float]) -> float | None:
    differences = [share - those[person] for person, share in these.items() if person in those]
    varies = differences and np.ptp(differences) > 1e-9
    return float(stats.ttest_1samp(differences, 0).pvalue) if varies else None


def rows_table(rows: Sequence[Row]) -> str:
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


def summary_table(summary: Sequence[Row]) -> str:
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

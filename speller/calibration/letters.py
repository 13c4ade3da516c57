"""From scored flashes to letters."""

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from acquisition.recording import Trial
from processing.base import Array

DEALS = 10  # times that flashes without codes are dealt out, to average away the luck of the deal
DEALT_SEQUENCES = 15


@dataclass(frozen=True, eq=False)
class ScoredTrial:
    """`lit` is `(n_flashes, n_cells)`; a score is 0 where the epoch was rejected."""

    lit: Array
    scores: Array
    target: int
    per_sequence: int
    columns: int
    period_s: float


def scored_trials(
    trials: Sequence[Trial], scores: Array, seed: int = 0, *, full_size: bool = False
) -> list[ScoredTrial]:
    """Pair labelled trials with their flashes' scores.

    Flashes without row and column codes are dealt at random into trials of a 6×6 speller. So are
    those that showed only a few keys one at a time, and with `full_size` those of a smaller matrix.
    """
    scores = np.nan_to_num(scores)
    onsets_s = [flash.onset_s for trial in trials for flash in trial.flashes]
    period_s = float(np.median(np.diff(onsets_s)))
    least = 6 if full_size else 1
    if not all(_is_whole(trial, least) for trial in trials):
        target = np.array([flash.target for trial in trials for flash in trial.flashes], bool)
        rng = np.random.default_rng(seed)
        return [trial for _ in range(DEALS) for trial in deal(scores, target, period_s, rng)]

    scored = []
    ends = np.cumsum([len(trial.flashes) for trial in trials])
    for trial, own in zip(trials, np.split(scores, ends[:-1]), strict=True):
        if trial.matrix and (cell := trial.target) is not None:
            lit = np.zeros((len(own), len(trial.matrix.labels)), bool)
            for row, flash in zip(lit, trial.flashes, strict=True):
                row[list(flash.cells)] = True
            columns = trial.matrix.columns
            scored.append(ScoredTrial(lit, own, cell, trial.per_sequence, columns, period_s))
    return scored


def _is_whole(trial: Trial, least: int) -> bool:
    if not (matrix := trial.matrix) or min(matrix.rows, matrix.columns) < least:
        return False
    groups = Counter(flash.cells for flash in trial.flashes)
    often = [cells for cells, count in groups.items() if 3 * count >= max(groups.values())]
    return max(map(len, often)) > 1 or 2 * len(often) > len(matrix.labels)


def deal(
    scores: Array, target: Array, period_s: float, rng: np.random.Generator
) -> list[ScoredTrial]:
    targets, others = rng.permutation(scores[target]), rng.permutation(scores[~target])
    available = min(len(targets) // 2, len(others) // 10)
    sequences = min(DEALT_SEQUENCES, available)
    lines = np.vstack(
        [np.repeat(np.eye(6, dtype=bool), 6, axis=1), np.tile(np.eye(6, dtype=bool), 6)]
    )
    trials = []
    for number in range(available // max(1, sequences)):
        lit = np.vstack([rng.permutation(lines) for _ in range(sequences)])
        cell, own = int(rng.integers(36)), np.empty(len(lit))
        own[lit[:, cell]] = targets[2 * sequences * number :][: 2 * sequences]
        own[~lit[:, cell]] = others[10 * sequences * number :][: 10 * sequences]
        trials.append(ScoredTrial(lit, own, cell, 12, 6, period_s))
    return trials


def accuracy_by_sequences(trials: Sequence[ScoredTrial]) -> list[float]:
    """The share of letters that are right from 1, 2, ... sequences.

    Each trial is cut into as many separate stretches of that length as it holds. A tie counts as a
    guess among the tied cells.
    """
    outcomes: dict[int, list[float]] = {}
    for trial in trials:
        whole = len(trial.scores) // trial.per_sequence
        evidence = (trial.lit * trial.scores[:, None])[: whole * trial.per_sequence]
        by_sequence = evidence.reshape(whole, trial.per_sequence, trial.lit.shape[1]).sum(axis=1)
        for count in range(1, whole + 1):
            totals = by_sequence[: whole // count * count].reshape(whole // count, count, -1).sum(1)
            best = totals == totals.max(axis=1, keepdims=True)
            outcomes.setdefault(count, []).extend(best[:, trial.target] / best.sum(axis=1))
    return [float(np.mean(outcomes[count])) for count in sorted(outcomes)]


def bits_per_selection(accuracy: float, cells: int) -> float:
    """Wolpaw's measure; 0 at or below chance."""
    if accuracy <= 1 / cells:
        return 0.0
    wrong = (1 - accuracy) * math.log2((1 - accuracy) / (cells - 1)) if accuracy < 1 else 0.0
    return math.log2(cells) + accuracy * math.log2(accuracy) + wrong

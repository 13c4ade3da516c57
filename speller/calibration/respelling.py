"""A real trial's scores, dealt to a prompt that the person never saw.

The flashes are relabelled so that the attended cell is the wanted one.
"""

from collections.abc import Iterator

import numpy as np

from processing.base import Array
from speller.calibration.letters import ScoredTrial
from speller.engine.decision import Selection
from speller.engine.layout import Page
from speller.engine.task import Prompt

RESPONSE_S = 0.8  # from the last flash to its score


def seconds_for(prompt: Prompt, selection: Selection, trial: ScoredTrial) -> float:
    return prompt.pause_s + selection.flashes * trial.period_s + RESPONSE_S


def decide(prompt: Prompt, trial: ScoredTrial, wanted: int, rng: np.random.Generator) -> Selection:
    """The decision on a prompt, had the person attended `wanted` as they did in this trial."""
    if prompt.watched:
        flashes = _in_rounds(trial, len(prompt.page.keys), wanted, rng)
        sequences = len(flashes) / len(prompt.page.keys)
    else:
        flashes = list(_relabelled(trial, prompt.page, wanted, rng))
        sequences = len(trial.scores) / trial.per_sequence
    limit = min(len(flashes), round(prompt.stopping.sequences * len(flashes) / sequences))
    decision = prompt.decision(limit)
    return next(filter(None, (decision.add(*flash) for flash in flashes)))


def _relabelled(
    trial: ScoredTrial, page: Page, wanted: int, rng: np.random.Generator
) -> Iterator[tuple[Array, float]]:
    """From a random sequence on. A smaller page leaves out the flashes of the lines it lacks."""

    def lines(available: int, needed: int, attended: int, place: int) -> Array:
        others = rng.permutation(np.delete(np.arange(available), attended))
        return np.insert(others[: needed - 1], place, attended)

    row, column = divmod(trial.target, trial.columns)
    rows = lines(trial.lit.shape[1] // trial.columns, page.rows, row, wanted // page.columns)
    columns = lines(trial.columns, page.columns, column, wanted % page.columns)
    start = trial.per_sequence * rng.integers(max(1, len(trial.scores) // trial.per_sequence))
    order = np.roll(np.arange(len(trial.scores)), -start)
    lit = trial.lit[np.ix_(order, (rows[:, None] * trial.columns + columns).ravel())]
    shown = lit.any(axis=1)
    return zip(lit[shown], trial.scores[order][shown].tolist(), strict=True)


def _in_rounds(
    trial: ScoredTrial, cells: int, wanted: int, rng: np.random.Generator
) -> list[tuple[Array, float]]:
    """Single cells: each attended flash with the next of the others, from a random one on."""
    attended = trial.lit[:, trial.target]
    targets, others = trial.scores[attended], trial.scores[~attended]
    count = min(len(targets), len(others) // (cells - 1))
    rounds = np.column_stack([targets[:count], others[: count * (cells - 1)].reshape(count, -1)])
    unwanted = np.tile(np.delete(np.arange(cells), wanted), (count, 1))
    lit = np.column_stack([np.full(count, wanted), rng.permuted(unwanted, axis=1)])
    scores = np.roll(rounds, rng.integers(count), axis=0)
    return list(zip(lit.reshape(-1, 1), scores.ravel().tolist(), strict=True))

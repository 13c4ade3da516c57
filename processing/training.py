"""Fits a method to a person: its choices and its calibration come from held-out characters."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from sklearn.base import clone
from threadpoolctl import threadpool_limits

from processing.base import Array, EpochEstimator, ProcessingError
from processing.decoder import Decoder, calibrated, fit_calibration, fit_steps
from processing.method import Method
from processing.metrics import auc

FOLDS = 4
LEAST_TARGETS = 5  # in the training part of every fold
MARGIN = 0.003  # the gain in AUC for which a choice replaces a method's usual setting
CLEAR_AUC = 0.8
LITTLE_GAIN = 0.015  # in AUC from the last doubling of the data; the next would give about half

Progress = Callable[[float], object]


@dataclass(frozen=True)
class Training:
    """A decoder, each epoch's log-likelihood ratio when held out, and the settings chosen."""

    decoder: Decoder
    held_out: Array
    chosen: dict[str, Any]


class _Fold(NamedTuple):
    train: Array
    target: Array
    test: Array
    rows: Array  # of the test epochs, among all


def fold_masks(character: Array, folds: int = FOLDS) -> list[Array]:
    """Which epochs each fold holds out: whole characters, next to each other."""
    characters = np.unique(character)
    if len(characters) < 2:
        raise ProcessingError("calibration needs at least two characters, to test on one of them")
    return [np.isin(character, part) for part in np.array_split(characters, folds) if len(part)]


def train(
    method: Method, epochs: Array, target: Array, character: Array, progress: Progress | None = None
) -> Training:
    """Fit a method to `(n_epochs, n_channels, n_times)`; `character` numbers each epoch's trial."""
    with threadpool_limits(1):  # the matrices are small: more threads only contend
        try:
            return _train(method, epochs, target, character, progress or (lambda share: None))
        except ProcessingError:
            raise
        except (ValueError, TypeError, ArithmeticError, IndexError) as error:  # a setting by hand
            raise ProcessingError(
                f"the method cannot be fitted to these epochs: {error}"
            ) from error


def _train(
    method: Method, epochs: Array, target: Array, character: Array, progress: Progress
) -> Training:
    guard, *steps = method.steps.values()
    choices = [method.choices.get(name, []) for name in method.steps][1:]
    rounds, done = 2 + sum(map(len, choices)), 1

    folds = [_fold(guard, epochs, target, ~held, held) for held in fold_masks(character)]
    best = _cross_validate(steps, folds, len(epochs))
    progress(done / rounds)

    # One step at a time, so that the steps before it are not fitted again.
    chosen: dict[str, Any] = {}
    for index, name in enumerate(list(method.steps)[1:]):
        usual = steps[index]
        for settings in choices[index]:
            candidate = clone(usual).set_params(**settings)
            scores = _cross_validate([candidate, *steps[index + 1 :]], folds, len(epochs))
            if auc(scores, target) > auc(best, target) + MARGIN:
                best, steps[index], chosen[name] = scores, candidate, dict(settings)
            done += 1
            progress(done / rounds)
        if any(choices[index + 1 :]):
            for number, fold in enumerate(folds):
                folds[number] = _through([steps[index]], fold)
    del folds

    scored = np.isfinite(best)
    slope, offset = fit_calibration(best[scored], target[scored])
    fitted, features, labels = _guarded(guard, epochs, target)
    front, features = fit_steps(steps[:-1], features, labels)
    decoder = Decoder(fitted, front, clone(steps[-1]).fit(features, labels), slope, offset)
    progress(1.0)
    return Training(decoder, calibrated(best, slope, offset), chosen)


def has_levelled_off(method: Method, epochs: Array, target: Array, character: Array) -> bool:
    """Whether the response is clear, and half of these characters teach nearly as much as all."""
    guard, *steps = method.steps.values()
    areas = []
    with threadpool_limits(1):
        for usable in (character % 2 == 0, character >= 0):
            folds = [_fold(guard, epochs, target, usable & ~m, m) for m in fold_masks(character)]
            areas.append(auc(_cross_validate(steps, folds, len(epochs)), target))
    return areas[1] >= CLEAR_AUC and areas[1] - areas[0] < LITTLE_GAIN


def _fold(guard: EpochEstimator, epochs: Array, target: Array, train: Array, test: Array) -> _Fold:
    fitted, features, labels = _guarded(guard, epochs[train], target[train])
    rows = np.flatnonzero(test)[~fitted.rejects(epochs[test])]
    return _Fold(features, labels, fitted.apply(epochs[rows]), rows)


def _guarded(guard: EpochEstimator, epochs: Array, target: Array) -> tuple[Any, Array, Array]:
    """A fitted copy of the guard, and the epochs that it accepts with their labels."""
    fitted = clone(guard).fit(epochs)
    accepted = ~fitted.rejects(epochs)
    labels = target[accepted]
    if min(labels.sum(), (~labels).sum()) < LEAST_TARGETS:
        raise ProcessingError(
            f"too few usable flashes to train and test on: part of the data has only "
            f"{labels.sum()} targets and {(~labels).sum()} non-targets"
        )
    return fitted, fitted.apply(epochs[accepted]), labels


def _through(steps: Sequence[Any], fold: _Fold) -> _Fold:
    fitted, features = fit_steps(steps, fold.train, fold.target)
    test = fold.test
    for step in fitted:
        test = step.apply(test)
    return _Fold(features, fold.target, test, fold.rows)


def _cross_validate(steps: Sequence[Any], folds: Sequence[_Fold], count: int) -> Array:
    scores = np.full(count, np.nan)
    for fold in folds:
        if len(fold.rows):
            fold = _through(steps[:-1], fold)
            scores[fold.rows] = clone(steps[-1]).fit(fold.train, fold.target).decide(fold.test)
    return scores

"""Scores for flashes whose characters no fitted step has seen."""

import time
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from acquisition import Recording
from acquisition.electrodes import canonical
from acquisition.recording import Trial
from processing import Method
from processing.base import Array
from processing.decoder import Decoder
from processing.metrics import auc
from processing.training import fold_masks, train
from speller.calibration.labelled_epochs import (
    LabelledEpochs,
    cut_epochs,
    method_channels,
    refuse_copy,
)
from speller.calibration.letters import ScoredTrial, scored_trials
from speller.engine.decision import Stopping, suitable_error_rate

AVERAGES = 200  # drawn of each class, for the methods that classify averages


@dataclass(frozen=True, eq=False)
class Subject:
    """One person's recordings. Without `test`, the training ones are split into `folds`."""

    name: str
    train: Sequence[Recording]
    test: Sequence[Recording] = ()
    folds: int = 4

    def has_channels_for(self, method: Method) -> bool:
        info = self.train[0].info
        wanted = set(map(canonical, method_channels(method, info)))
        return wanted <= set(map(canonical, info.eeg_channels))

    def splits(
        self, method: Method, *, zero_phase: bool = False
    ) -> list[tuple[LabelledEpochs, LabelledEpochs]]:
        examples = cut_epochs(self.train, method, zero_phase=zero_phase)
        if self.test:
            test = cut_epochs(self.test, method, examples.channels, zero_phase=zero_phase)
            refuse_copy(test.epochs, examples.epochs, self.test[0].name)
            return [(examples, test)]
        masks = fold_masks(examples.character, self.folds)
        return [(examples.subset(~held), examples.subset(held)) for held in masks]


@dataclass(frozen=True, eq=False)
class HeldOut:
    """`trained_auc` is what calibration reported: all that the product would know beforehand."""

    trials: tuple[Trial, ...]
    scores: Array
    target: Array
    trained_auc: float
    flash_ms: float

    @property
    def stopping(self) -> Stopping:
        """What the product would choose for this person."""
        return Stopping(error_rate=suitable_error_rate(self.trained_auc))

    def scored(self, seed: int = 0, *, full_size: bool = False) -> list[ScoredTrial]:
        return scored_trials(self.trials, self.scores, seed, full_size=full_size)


def score_held_out(
    method: Method, splits: Sequence[tuple[LabelledEpochs, LabelledEpochs]]
) -> HeldOut:
    scores, areas = [], []
    for learn, test in splits:
        training = train(method, learn.epochs, learn.target, learn.character)
        scores.append(training.decoder.score(test.epochs))
        areas.append(auc(training.held_out, learn.target))
    return HeldOut(
        tuple(trial for _, test in splits for trial in test.trials),
        np.concatenate(scores),
        np.concatenate([test.target for _, test in splits]),
        float(np.mean(areas)),
        _flash_ms(training.decoder, test.epochs[:30]),
    )


def accuracy_on_averages(
    method: Method, splits: Sequence[tuple[LabelledEpochs, LabelledEpochs]], seed: int
) -> dict[int, float]:
    """For each of the method's numbers of epochs, the share of held-out averages that are right."""
    rng = np.random.default_rng(seed)
    labels = np.repeat([False, True], AVERAGES)

    def averages(examples: LabelledEpochs, count: int) -> Array:
        whole = np.isfinite(examples.epochs).all(axis=(1, 2))
        pools = [np.flatnonzero(whole & (examples.target == label)) for label in (False, True)]
        drawn = [rng.permutation(pools[int(label)])[:count] for label in labels]
        return np.stack([examples.epochs[rows].mean(axis=0) for rows in drawn])

    def accuracy(learn: LabelledEpochs, test: LabelledEpochs, count: int) -> float:
        fitted = method.pipeline().fit(averages(learn, count), labels)
        return float(np.mean(fitted.predict(averages(test, count)) == labels))

    return {
        count: float(np.mean([accuracy(*split, count) for split in splits]))
        for count in method.averages
    }


def _flash_ms(decoder: Decoder, epochs: Array) -> float:
    times_s = []
    for epoch in epochs:
        start_s = time.perf_counter()
        decoder.score(epoch[None])
        times_s.append(time.perf_counter() - start_s)
    return 1000 * float(np.median(times_s))

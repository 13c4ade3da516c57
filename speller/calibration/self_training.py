"""Trains a whole model on trials whose labels were found by the search, and not cued."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from acquisition import StreamInfo
from acquisition.recording import Matrix
from processing import METHODS
from processing.metrics import auc
from processing.model import Model
from speller.calibration.fitting import calibrate
from speller.calibration.labelled_epochs import LabelledEpochs
from speller.system.background import Inline
from speller.writing.adaptation.learner import Learner
from speller.writing.adaptation.trials import KeptTrial

CLEARLY = 0.05  # better or worse, in AUC: about twice its error in a usual calibration
CHANCE = 1e-8  # nobody is asked, and the folds of a few letters lean on each other


def learner_for(
    model: Model | None, info: StreamInfo, executor: Inline, stimuli: dict[str, Any] | None = None
) -> Learner:
    """A learner that can start with no model, or replace one that no longer fits."""
    channels = model.description.channels if model else info.eeg_channels
    method = model.description.method if model else "default"
    if method.partition(":")[0] not in METHODS:  # another program's, which we can only refit
        return Learner(model, executor)
    return Learner(model, executor, partial(_train, info, channels, method, stimuli))


def better_model(
    examples: LabelledEpochs, old: Model | None, method: str, stimuli: dict[str, Any] | None
) -> Model | None:
    """A model of these epochs, if it is usable and, held out, clearly better than the old."""
    calibration = calibrate(examples, method, stimuli)
    least = auc(old.decoder.score(examples.epochs), examples.target) + CLEARLY if old else 0
    verdict = calibration.verdict
    sound = verdict.usable and verdict.chance <= CHANCE and verdict.auc >= least
    return calibration.model if sound else None


def _train(
    info: StreamInfo,
    channels: tuple[str, ...],
    method: str,
    stimuli: dict[str, Any] | None,
    labelled: Sequence[KeptTrial],
    old: Model | None,
) -> Model | None:
    trials = []
    for kept in labelled:
        labels = tuple(key.label for key in kept.page.keys)
        flashes = tuple(replace(f, target=kept.cell in f.cells) for f in kept.trial.flashes)
        matrix = Matrix(kept.page.columns, labels, labels)
        trials.append(replace(kept.trial, flashes=flashes, matrix=matrix))
    epochs = np.concatenate([kept.flashes.epochs for kept in labelled])
    return better_model(LabelledEpochs(info, channels, epochs, tuple(trials)), old, method, stimuli)

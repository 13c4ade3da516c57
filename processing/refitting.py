"""Refits a model's classifier to new trials, if that does no worse on held-out characters."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from sklearn.base import clone
from threadpoolctl import threadpool_limits

from processing.base import Array, EpochClassifier
from processing.decoder import fit_calibration
from processing.metrics import auc
from processing.model import Memory, Model
from processing.training import fold_masks

MOST_LEARNT = 5000  # flashes remembered besides the calibration's; the oldest are dropped


def refit(model: Model, lessons: Sequence[tuple[Array, Array]]) -> Model:
    """Add trials, each its epochs and which were targets, to the model's memory, and learn.

    The classifier is cross-validated twice on the same held-out characters: fitted with the trials
    that it has not yet learnt from, and without. If it does better without, it is left as it is.
    """
    assert model.memory
    with threadpool_limits(1):
        memory = _remember(model, model.memory, lessons)
        figures = model.description.figures
        known = memory.character <= figures.get("learnt_up_to", 0)
        classifier = model.decoder.classifier
        before = _held_out(classifier, memory, known)
        after = _held_out(classifier, memory, np.ones_like(known))
        if auc(after, memory.target) < auc(before, memory.target):
            return replace(model, memory=memory)
        classifier = clone(classifier).fit(memory.features.astype(np.float32), memory.target)
    slope, offset = fit_calibration(after, memory.target)
    figures = {**figures, "learnt_up_to": int(memory.character.max())}
    return Model(
        replace(model.description, figures=figures),
        replace(model.decoder, classifier=classifier, slope=slope, offset=offset),
        memory,
    )


def _remember(model: Model, memory: Memory, lessons: Sequence[tuple[Array, Array]]) -> Memory:
    """Calibration's characters are numbered up to 0, and those learnt in use from 1."""
    parts = [(memory.features, memory.target, memory.character)]
    for number, (epochs, target) in enumerate(lessons, start=memory.character.max() + 1):
        features, accepted = model.decoder.features(epochs)
        parts.append((features, target[accepted], np.full(len(features), number)))
    features, target, character = map(np.concatenate, zip(*parts, strict=True))
    kept = (character <= 0) | (np.arange(len(target)) >= len(target) - MOST_LEARNT)
    return Memory(features[kept].astype(memory.features.dtype), target[kept], character[kept])


def _held_out(classifier: EpochClassifier, memory: Memory, usable: Array) -> Array:
    features, scores = memory.features.astype(np.float32), np.zeros(len(memory.target))
    # Every fold holds out its share of the old characters and of the new.
    order = np.unique(memory.character, return_inverse=True)[1]
    for held in fold_masks(order % 4):
        fitted = clone(classifier).fit(features[usable & ~held], memory.target[usable & ~held])
        scores[held] = fitted.decide(features[held])
    return scores

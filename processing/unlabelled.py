"""Which cell was attended in each trial, found with no labels at all.

Expectation maximisation, after Kindermans, Verstraeten and Schrauwen (2012). The noise needs no
labels, so the epochs are whitened first. Each trial is then one vector for each cell: the sum of
the epochs, weighted by whether that cell was lit, less the mean. The response is the sum of those
over the trials, weighted by the posteriors.

This finds a response in pure noise too. So a trial is only ever judged by the response that was
learnt from the other trials, and a single trial is never judged at all.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from scipy import linalg, special

from processing.base import Array
from processing.classifiers.linear import flatten
from processing.classifiers.toeplitz import toeplitz_covariance
from processing.epochs import Decimate
from processing.guard import ArtefactGuard
from processing.spatial import channel_covariance, whitened_power, whitener

RATE_HZ = 32
MOST_CHANNELS = 16
DIRECTIONS = 120
# What is expected of a response before any data: when it lies, how smooth and how strong it is.
PEAK_S, SPREAD_S, SMOOTHNESS_S = 0.33, 0.17, 0.04
STRENGTH = 2.5  # the squared distance of a target from a non-target, in deviations of the noise
ROUNDS = 4
SEEDING = 3  # trials


@dataclass(frozen=True, eq=False)
class Flashes:
    """One trial: its epochs, which cells each flash `lit`, and each cell's prior chance."""

    epochs: Array
    lit: Array
    prior: Array


@dataclass(frozen=True, eq=False)
class Finding:
    """One trial's posterior if it was attended, and the log odds that it was."""

    posterior: Array
    log_odds: float

    @property
    def cell(self) -> int:
        return int(self.posterior.argmax())


class _Sums(NamedTuple):
    """For each trial and cell: its vector, the variance of that, and its log prior."""

    vectors: Array
    sizes: Array
    log_prior: Array


def find_cells(trials: Sequence[Flashes], rate_hz: float) -> list[Finding]:
    """A finding for each of two trials or more. The same trials always give the same findings.

    The odds of the last can be taken at their word, since it had no say in the response that it
    is held against: idle EEG reaches odds of N less than once in N trials. The others' flatter.
    """
    features, variances = _whitened([trial.epochs for trial in trials], rate_hz)
    sums = _sum(trials, features)
    log_weights, responses, _ = _maximise(_Sums(*(part[:-1] for part in sums)), variances)
    last = special.logsumexp(_log_joint(responses, sums, -1) + log_weights[:, None], axis=0)
    log_weights, _, joints = _maximise(sums, variances)
    return [
        Finding(special.softmax(joint[: len(trial.prior)]), float(special.logsumexp(joint)))
        for trial, joint in zip(trials, [*joints[log_weights.argmax(), :-1], last], strict=True)
    ]


def _sum(trials: Sequence[Flashes], features: Sequence[Array]) -> _Sums:
    shape = len(trials), max(len(trial.prior) for trial in trials)
    sums = _Sums(np.zeros((*shape, features[0].shape[1])), np.zeros(shape), np.full(shape, -np.inf))
    for number, (trial, own) in enumerate(zip(trials, features, strict=True)):
        contrast = own.any(axis=1, keepdims=True) * (trial.lit - trial.lit.mean(axis=0))
        cells = number, slice(len(trial.prior))
        sums.vectors[cells] = contrast.T @ own
        sums.sizes[cells] = np.square(contrast).sum(axis=0)
        sums.log_prior[cells] = np.log(trial.prior)
    return sums


def _log_joint(responses: Array, sums: _Sums, trial: int) -> Array:
    """For each response and cell, against nobody attending."""
    powers = np.square(responses).sum(axis=1, keepdims=True)
    ratios = responses @ sums.vectors[trial].T - powers * sums.sizes[trial] / 2
    return np.asarray(ratios + sums.log_prior[trial])


def _maximise(sums: _Sums, variances: Array) -> tuple[Array, Array, Array]:
    """From many starts, each of which believes in one cell of one of the last trials.

    Returns each start's log weight, its response, and its log joints by the other trials.
    """
    count = len(sums.vectors)
    trials, cells = np.nonzero(np.isfinite(sums.log_prior))
    trials, cells = (part[trials >= count - SEEDING] for part in (trials, cells))
    starts = np.arange(len(trials))
    own, known = np.zeros((len(starts), count, len(variances))), np.zeros((len(starts), count))
    own[starts, trials], known[starts, trials] = (
        sums.vectors[trials, cells],
        sums.sizes[trials, cells],
    )
    joints = np.zeros((len(starts), *sums.log_prior.shape))

    def response(total: Array, total_known: Array) -> Array:
        return np.asarray(total * variances / (1 + variances * total_known[:, None]))

    for sweep in range(ROUNDS if count > 1 else 0):
        total, total_known = own.sum(axis=1), known.sum(axis=1)
        for trial in range(count):
            total, total_known = total - own[:, trial], total_known - known[:, trial]
            joints[:, trial] = joint = _log_joint(response(total, total_known), sums, trial)
            posterior = np.exp(joint - _fit(joint)[:, None])
            free = (trials != trial) | (sweep > 0)
            own[free, trial] = posterior[free] @ sums.vectors[trial]
            known[free, trial] = (np.square(posterior[free]) * sums.sizes[trial]).sum(axis=1)
            total, total_known = total + own[:, trial], total_known + known[:, trial]
    # Each pair of trials is in the sum twice.
    fits = _fit(joints).sum(axis=1) / 2 if count > 1 else sums.log_prior[0, cells]
    return special.log_softmax(fits), response(own.sum(axis=1), known.sum(axis=1)), joints


def _fit(joint: Array) -> Array:
    """Of a trial that may also have been idle."""
    return np.asarray(np.logaddexp(np.logaddexp.reduce(joint, axis=-1), 0))


def _whitened(epochs: Sequence[Array], rate_hz: float) -> tuple[list[Array], Array]:
    """Features with white noise, zero for rejected epochs, and a response's variance in each."""
    whole = np.concatenate(epochs)
    guard = ArtefactGuard().fit(whole)
    accepted = ~guard.rejects(whole)
    factor = max(1, round(rate_hz / RATE_HZ))
    kept = Decimate(factor).apply(guard.apply(whole[accepted]))
    powers, mixtures = np.linalg.eigh(channel_covariance(kept))
    largest = np.flatnonzero(powers > 1e-4 * powers[-1])[-MOST_CHANNELS:]
    kept = mixtures[:, largest].T @ kept
    kept -= kept.mean(axis=0)
    noisiness = whitened_power(whitener(channel_covariance(kept), 1e-3), kept).mean(axis=1)
    kept /= np.maximum(noisiness / np.median(noisiness), 0.5)[:, None, None] ** 0.7

    times_s = (np.arange(kept.shape[2]) + 0.5) * factor / rate_hz
    envelope = np.exp(-0.5 * ((times_s - PEAK_S) / SPREAD_S) ** 2)
    smooth = np.exp(-0.5 * ((times_s - times_s[:, None]) / SMOOTHNESS_S) ** 2)
    expected = np.kron(np.outer(envelope, envelope) * smooth, np.diag(powers[largest]))
    variances, filters = linalg.eigh(expected, toeplitz_covariance(kept))
    variances, filters = variances[-DIRECTIONS:], filters[:, -DIRECTIONS:]
    features = np.zeros((len(whole), len(variances)), np.float32)
    features[accepted] = flatten(kept) @ filters
    ends = np.cumsum([len(own) for own in epochs])[:-1]
    return np.split(features, ends), np.maximum(variances, 0) * STRENGTH / variances.sum()

"""Discriminants that know that the background EEG is stationary."""

import numpy as np
from scipy import linalg, ndimage
from sklearn.covariance import ledoit_wolf_shrinkage

from processing.base import Array
from processing.classifiers.linear import LinearClassifier, flatten
from processing.spatial import channel_covariance, whitened_power, whitener

ENVELOPE_S = 0.05  # over which the response's power is averaged
SMOOTHNESS_S = 0.025  # over which the response itself changes little


def toeplitz_covariance(residuals: Array) -> Array:
    """The shrunk covariance of flattened epochs, made to depend on the lag alone.

    Each block is the sum of those at its lag over the number of times, a taper that keeps the
    matrix positive definite (Sosulski and Tangermann 2022).
    """
    count, channels, times = residuals.shape
    features = flatten(residuals).astype(float)
    deviations = np.maximum(features.std(axis=0), 1e-6 * features.std() or 1.0)
    features /= deviations
    shrinkage = max(ledoit_wolf_shrinkage(features, assume_centered=True), 1e-6)
    shrunk = (1 - shrinkage) * (features.T @ features) / count + shrinkage * np.eye(
        channels * times
    )
    blocks = (shrunk * np.outer(deviations, deviations)).reshape(times, channels, times, channels)

    lags = np.stack([np.trace(blocks, lag, 0, 2) for lag in range(1 - times, times)]) / times
    lag_of = np.arange(times) - np.arange(times)[:, None] + times - 1
    return np.asarray(lags[lag_of].transpose(0, 2, 1, 3).reshape(shrunk.shape))


class ToeplitzLDA(LinearClassifier):
    """Block-Toeplitz linear discriminant analysis."""

    def learn(self, epochs: Array, target: Array) -> None:
        self._learn_weighted(epochs, target, np.ones(len(epochs)))

    def _learn_weighted(self, epochs: Array, target: Array, weights: Array) -> None:
        means = np.stack([np.average(epochs[c], 0, weights[c]) for c in (~target, target)])
        residuals = (epochs - means[target.astype(int)]) * np.sqrt(weights)[:, None, None]
        noise = toeplitz_covariance(residuals)
        uncertainty = 1 / target.sum() + 1 / (~target).sum()
        response = self._response(means[1] - means[0], noise * uncertainty)
        self.weights_ = linalg.cho_solve(linalg.cho_factor(noise), response)
        self.bias_ = -float((means[0].T.ravel() + response / 2) @ self.weights_)

    def _response(self, difference: Array, error: Array) -> Array:
        """The flattened response, from the difference of the means and that one's covariance."""
        return difference.T.ravel()


class TemplateLDA(ToeplitzLDA):
    """Block-Toeplitz LDA with a denoised template of the response, and less trust in noisy epochs.

    From a few hundred targets, the difference of the class means is itself noisy. We take its
    posterior mean under a Gaussian prior: that the response is smooth, and lies at those times and
    in those mixtures of channels where the difference is large.

    Parameters
    ----------
    doubt
        How strongly the template is denoised; 1 takes the error of the means at face value.
    """

    def __init__(self, rate_hz: float = 128 / 3, doubt: float = 1.0) -> None:
        self.rate_hz = rate_hz
        self.doubt = doubt

    def learn(self, epochs: Array, target: Array) -> None:
        self.whitening_ = whitener(channel_covariance(epochs), 1e-3)
        self.power_ = float(np.median(whitened_power(self.whitening_, epochs).mean(axis=1))) or 1.0
        self._learn_weighted(epochs, target, 1 / self._noisiness(epochs))

    def decide(self, epochs: Array) -> Array:
        return np.asarray(super().decide(epochs) / self._noisiness(epochs) ** 0.7)

    def _noisiness(self, epochs: Array) -> Array:
        power = whitened_power(self.whitening_, epochs).mean(axis=1)
        return np.asarray(np.maximum(power / self.power_, 0.5))

    def _response(self, difference: Array, error: Array) -> Array:
        channels, times = difference.shape
        power = np.square(whitener(error[:channels, :channels], 1e-6) @ difference).mean(axis=0)
        envelope = ndimage.gaussian_filter1d(power, ENVELOPE_S * self.rate_hz) ** 2
        envelope /= envelope.mean() or 1.0
        lags_s = (np.arange(times) - np.arange(times)[:, None]) / self.rate_hz
        in_time = np.sqrt(np.outer(envelope, envelope)) * np.exp(
            -0.5 * (lags_s / SMOOTHNESS_S) ** 2
        )
        in_space = (difference * envelope) @ difference.T / times
        prior = np.kron(in_time, in_space)
        total = linalg.cho_factor(prior + self.doubt * error)
        return np.asarray(prior @ linalg.cho_solve(total, difference.T.ravel()))

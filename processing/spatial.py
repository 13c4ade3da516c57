"""Covariance between channels, and the spatial filters made from it."""

import numpy as np
from scipy import ndimage

from processing.base import Array, EpochTransformer


def channel_covariance(epochs: Array) -> Array:
    """`(n_channels, n_channels)`, about zero, over all the epochs and times."""
    products = epochs @ epochs.transpose(0, 2, 1)
    return np.asarray(products.mean(axis=0, dtype=float) / epochs.shape[2])


def whitener(covariance: Array, ridge: float) -> Array:
    """The inverse square root, after adding `ridge` times the mean variance to every channel."""
    values, vectors = np.linalg.eigh(covariance)
    values = np.maximum(values, 0) + (ridge * values.mean() or 1.0)
    return np.asarray((vectors / np.sqrt(values)) @ vectors.T)


def whitened_power(whitening: Array, epochs: Array) -> Array:
    """`(n_epochs, n_times)`: how unusual each moment's pattern over the scalp is."""
    return np.asarray(np.square(whitening.astype(epochs.dtype) @ epochs).mean(axis=1))


class SpatialFilter(EpochTransformer):
    """A fitted mixture of channels."""

    filters_: Array

    def apply(self, epochs: Array) -> Array:
        return np.asarray(self.filters_.astype(epochs.dtype) @ epochs)


class Whitening(SpatialFilter):
    """Decorrelates the channels in part, so that later shrinkage spares their small differences.

    Beyond `most` channels it keeps `most` mixtures: half are those in which the response is
    strongest, as in xDAWN, and half the largest noises, which a classifier can then subtract.
    """

    def __init__(self, ridge: float = 0.1, most: int = 16) -> None:
        self.ridge = ridge
        self.most = most

    def learn(self, epochs: Array, target: Array) -> None:
        covariance = channel_covariance(epochs)
        mixtures = np.eye(len(covariance))
        if len(covariance) > self.most:
            response = epochs[~target].mean(axis=0)
            response = epochs[target].mean(axis=0) - response if target.any() else response
            whitening = whitener(covariance, 0.01)
            sources = np.linalg.svd(whitening @ ndimage.gaussian_filter1d(response, 0.7))[0]
            noises = np.linalg.eigh(covariance)[1][:, ::-1]
            half = self.most // 2
            mixtures = np.vstack([sources[:, :half].T @ whitening, noises[:, :half].T])
            variances = np.diag(mixtures @ covariance @ mixtures.T)
            mixtures /= np.sqrt(np.maximum(variances, 1e-12))[:, None]
        self.filters_ = whitener(mixtures @ covariance @ mixtures.T, self.ridge) @ mixtures


class Xdawn(SpatialFilter):
    """xDAWN (Rivet et al. 2009), by pyRiemann: the mixtures in which the response is strongest."""

    def __init__(self, sources: int = 3) -> None:
        self.sources = sources

    def learn(self, epochs: Array, target: Array) -> None:
        self.filters_, _ = fit_xdawn(epochs, target, self.sources, classes=[True])


def fit_xdawn(
    epochs: Array, target: Array, sources: int, classes: list[bool]
) -> tuple[Array, Array]:
    """The filters for each of the classes, and the classes' averages seen through them."""
    from pyriemann.spatialfilters import Xdawn

    covariance = channel_covariance(epochs)
    # An average reference or a dead channel makes the covariance singular.
    covariance += np.eye(len(covariance)) * (1e-6 * np.trace(covariance) or 1.0)
    xdawn = Xdawn(sources, classes=classes, baseline_cov=covariance)
    xdawn.fit(epochs.astype(float), target)
    return np.real(xdawn.filters_), np.real(xdawn.evokeds_)

"""xDAWN covariances in tangent space (Barachant and Congedo 2014), alone or in a blend."""

import warnings

import numpy as np
from sklearn.base import clone
from sklearn.exceptions import ConvergenceWarning
from sklearn.linear_model import LogisticRegression

from processing.base import Array, EpochClassifier
from processing.spatial import fit_xdawn, whitener


class TangentSpace(EpochClassifier):
    """Logistic regression on how each epoch covaries with the two class averages.

    pyRiemann fits the filters and the reference point, with its `metric`.
    """

    def __init__(self, sources: int = 3, metric: str = "riemann", cost: float = 1.0) -> None:
        self.sources = sources
        self.metric = metric
        self.cost = cost

    def learn(self, epochs: Array, target: Array) -> None:
        from pyriemann.tangentspace import TangentSpace

        self.filters_, self.averages_ = fit_xdawn(epochs, target, self.sources, [False, True])
        covariances = self._covariances(epochs)
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Convergence not reached")
            warnings.simplefilter("ignore", ConvergenceWarning)
            self.whitening_ = whitener(TangentSpace(self.metric).fit(covariances).reference_, 1e-12)
            regression = LogisticRegression(C=self.cost, max_iter=300)
            regression.fit(self._tangents(covariances), target)
        self.weights_, self.bias_ = regression.coef_[0], float(regression.intercept_[0])

    def decide(self, epochs: Array) -> Array:
        return np.asarray(self._tangents(self._covariances(epochs)) @ self.weights_ + self.bias_)

    def _covariances(self, epochs: Array) -> Array:
        """Of the averages stacked on each filtered epoch, with oracle approximating shrinkage."""
        averages = np.broadcast_to(self.averages_, (len(epochs), *self.averages_.shape))
        stacked = np.concatenate([averages, self.filters_ @ epochs], axis=1)
        stacked -= stacked.mean(axis=2, keepdims=True)
        _, size, times = stacked.shape
        covariances = stacked @ stacked.transpose(0, 2, 1) / times
        variance = np.trace(covariances, axis1=1, axis2=2)[:, None, None] / size + 1e-30
        square = np.square(covariances).mean(axis=(1, 2), keepdims=True)
        spread = np.maximum((times + 1) * (square - variance**2 / size), 1e-60)
        shrinkage = np.minimum((square + variance**2) / spread, 1)
        return np.asarray((1 - shrinkage) * covariances + shrinkage * variance * np.eye(size))

    def _tangents(self, covariances: Array) -> Array:
        values, vectors = np.linalg.eigh(self.whitening_ @ covariances @ self.whitening_)
        logarithms = (vectors * np.log(values)[:, None]) @ vectors.transpose(0, 2, 1)
        rows, columns = np.triu_indices(values.shape[1])
        return np.asarray(logarithms[:, rows, columns] * np.where(rows == columns, 1, np.sqrt(2)))


class Blend(EpochClassifier):
    """The scores of two classifiers, each in its own deviations, with `share` from the second."""

    def __init__(self, first: EpochClassifier, second: EpochClassifier, share: float = 0.0) -> None:
        self.first = first
        self.second = second
        self.share = share

    def learn(self, epochs: Array, target: Array) -> None:
        self.members_, self.weights_ = [], []
        for member, share in ((self.first, 1 - self.share), (self.second, self.share)):
            if share:
                fitted = clone(member).fit(epochs, target)
                self.members_.append(fitted)
                self.weights_.append(share / (float(fitted.decide(epochs).std()) or 1.0))

    def decide(self, epochs: Array) -> Array:
        return np.asarray(
            np.dot(self.weights_, [member.decide(epochs) for member in self.members_])
        )

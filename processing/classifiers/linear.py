"""Linear classifiers of an epoch's samples."""

import warnings

import numpy as np
from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
from sklearn.exceptions import ConvergenceWarning
from sklearn.svm import LinearSVC

from processing.base import Array, EpochClassifier


def flatten(epochs: Array) -> Array:
    """`(n_epochs, n_times * n_channels)`, time by time."""
    return epochs.transpose(0, 2, 1).reshape(len(epochs), -1)


class LinearClassifier(EpochClassifier):
    weights_: Array
    bias_: float

    def decide(self, epochs: Array) -> Array:
        return np.asarray(flatten(epochs) @ self.weights_ + self.bias_)


class ShrinkageLDA(LinearClassifier):
    """Linear discriminant analysis with the Ledoit-Wolf covariance."""

    def learn(self, epochs: Array, target: Array) -> None:
        lda = LinearDiscriminantAnalysis(solver="lsqr", shrinkage="auto")
        lda.fit(flatten(epochs).astype(float), target)
        self.weights_, self.bias_ = lda.coef_[0], float(lda.intercept_[0])


class LinearSVM(LinearClassifier):
    """The papers' classifier, with the two classes weighted alike."""

    def __init__(self, cost: float = 0.01) -> None:
        self.cost = cost

    def learn(self, epochs: Array, target: Array) -> None:
        svm = LinearSVC(C=self.cost, class_weight="balanced", dual=False)
        with warnings.catch_warnings(category=ConvergenceWarning, action="ignore"):
            svm.fit(flatten(epochs), target)
        self.weights_, self.bias_ = svm.coef_[0], float(svm.intercept_[0])

"""The small back-propagation network of Wang, Shen and Shi."""

import warnings

import numpy as np
from sklearn.exceptions import ConvergenceWarning
from sklearn.neural_network import MLPClassifier

from processing.base import Array, EpochClassifier
from processing.classifiers.linear import flatten


class SmallNetwork(EpochClassifier):
    """One hidden layer. Its size and `decay` are ours: the paper gives neither."""

    def __init__(self, hidden: int = 8, decay: float = 30.0, seed: int = 0) -> None:
        self.hidden = hidden
        self.decay = decay
        self.seed = seed

    def learn(self, epochs: Array, target: Array) -> None:
        features = flatten(epochs).astype(float)
        self.means_, self.scales_ = features.mean(axis=0), features.std(axis=0) + 1e-12
        network = MLPClassifier(
            (self.hidden,), "tanh", solver="lbfgs", alpha=self.decay, random_state=self.seed
        )
        with warnings.catch_warnings(category=ConvergenceWarning, action="ignore"):
            network.fit((features - self.means_) / self.scales_, target)
        self.weights_, self.biases_ = network.coefs_, network.intercepts_

    def decide(self, epochs: Array) -> Array:
        standard = (flatten(epochs) - self.means_) / self.scales_
        hidden = np.tanh(standard @ self.weights_[0] + self.biases_[0])
        return np.asarray(hidden @ self.weights_[1] + self.biases_[1])[:, 0]

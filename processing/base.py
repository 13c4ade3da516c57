"""What all our estimators share: one shape of input, and state that is plain arrays."""

from typing import Any, ClassVar, Self

import numpy as np
from numpy.typing import NDArray
from sklearn.base import BaseEstimator, ClassifierMixin, TransformerMixin, is_classifier
from sklearn.exceptions import NotFittedError

Array = NDArray[Any]


class ProcessingError(ValueError):
    """Data that cannot be trained on, or a model that cannot be read. The message says why."""


class UnfittedError(ProcessingError, NotFittedError):  # type: ignore[misc]
    """An estimator was used before `fit`."""


class EpochEstimator(BaseEstimator):  # type: ignore[misc]
    """A scikit-learn estimator over `(n_epochs, n_channels, n_times)`.

    A subclass can be stored in a model if its parameters and its fitted attributes (those that end
    in "_") are numbers, strings, arrays, other such estimators, or lists of these.
    """

    storable: ClassVar[dict[str, type["EpochEstimator"]]] = {}

    def __init_subclass__(cls, **options: Any) -> None:
        super().__init_subclass__(**options)
        EpochEstimator.storable.setdefault(cls.__name__, cls)

    def fit(self, X: Array, y: Array | None = None) -> Self:
        """Learn from epochs, and from `y`, whose largest value marks the targets."""
        epochs = _as_epochs(X)
        self.shape_ = list(epochs.shape[1:])
        if y is None:
            self.learn(epochs, np.zeros(len(epochs), bool))
            return self
        self.classes_ = np.unique(y)
        if len(self.classes_) != 2 and is_classifier(self):
            raise ProcessingError("training needs two classes: targets and non-targets")
        self.learn(epochs, np.isin(y, self.classes_[1:][-1:]))
        return self

    def learn(self, epochs: Array, target: Array) -> None:
        """Set the fitted attributes from checked epochs and a boolean for each."""

    def _checked(self, X: Array) -> Array:
        if not hasattr(self, "shape_"):
            raise UnfittedError(f"{type(self).__name__} has not been fitted")
        epochs = _as_epochs(X)
        if list(epochs.shape[1:]) != self.shape_:
            raise ProcessingError(f"fitted to epochs of {self.shape_}, not {epochs.shape[1:]}")
        return epochs


class EpochTransformer(TransformerMixin, EpochEstimator):  # type: ignore[misc]
    """Turns epochs into epochs. Subclasses write `apply`, and `learn` if they need it."""

    def transform(self, X: Array) -> Array:
        return self.apply(self._checked(X))

    def apply(self, epochs: Array) -> Array:
        raise NotImplementedError


class EpochClassifier(ClassifierMixin, EpochEstimator):  # type: ignore[misc]
    """Scores epochs, higher for targets. Subclasses write `learn` and `decide`."""

    def decision_function(self, X: Array) -> Array:
        return self.decide(self._checked(X))

    def predict(self, X: Array) -> Array:
        return np.asarray(self.classes_[(self.decision_function(X) > 0).astype(int)])

    def decide(self, epochs: Array) -> Array:
        raise NotImplementedError


def _as_epochs(X: Array) -> Array:
    epochs = np.asarray(X)
    if epochs.ndim != 3:
        raise ProcessingError(f"expected (n_epochs, n_channels, n_times), not {epochs.shape}")
    return epochs if epochs.dtype in (np.float32, np.float64) else epochs.astype(float)

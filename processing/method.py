"""A method: how epochs are cut, and the estimators that they go through."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from sklearn.base import clone
from sklearn.pipeline import Pipeline

from processing.base import EpochEstimator, ProcessingError
from processing.epochs import EpochSpec
from processing.guard import ArtefactGuard


@dataclass(frozen=True)
class Method:
    """A way from raw EEG to a score.

    Attributes
    ----------
    steps
        Unfitted estimators by name: an `ArtefactGuard`, any transformers, and a classifier.
    choices
        For a step's name, other settings that cross-validation may prefer for a person.
    channels
        The only electrodes that the method reads; all, if empty.
    averages
        For a method that was meant for averages, the numbers of epochs to evaluate it on.
    """

    summary: str
    epochs: EpochSpec
    steps: Mapping[str, EpochEstimator]
    choices: Mapping[str, Sequence[Mapping[str, Any]]] = field(default_factory=dict)
    channels: tuple[str, ...] = ()
    averages: tuple[int, ...] = ()

    def __post_init__(self) -> None:
        if not isinstance(next(iter(self.steps.values()), None), ArtefactGuard):
            raise ProcessingError("a method's first step must be an ArtefactGuard")

    def pipeline(self) -> Pipeline:
        """The steps with their usual settings, for epochs sampled at `epochs.rate_hz`."""
        return Pipeline([(name, clone(step)) for name, step in self.steps.items()])

    def without(self, *names: str) -> "Method":
        return replace(self, steps={n: step for n, step in self.steps.items() if n not in names})

    def with_setting(self, step: str, **settings: Any) -> "Method":
        """This method with a step set by hand, and no longer chosen by cross-validation."""
        steps = {**self.steps, step: clone(self.steps[step]).set_params(**settings)}
        return replace(self, steps=steps, choices={**self.choices, step: []})

"""The table of named methods."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from sklearn.base import clone
from sklearn.pipeline import Pipeline

from processing.base import EpochEstimator, ProcessingError
from processing.classifiers.tangent import Blend, TangentSpace
from processing.classifiers.toeplitz import TemplateLDA
from processing.epochs import Decimate, EpochSpec
from processing.guard import ArtefactGuard
from processing.spatial import Whitening
from processing.wavelets.mets import METS
from processing.wavelets.windows import SEWS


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


DEFAULT = Method(
    "METS, the person's SEWS window and template LDA, adapted by cross-validation",
    EpochSpec(),
    {
        "guard": ArtefactGuard(),
        "mets": METS(128, tau=0.7, soft=True),
        "sews": SEWS(128, tau=0.1, shortest_s=0.55),
        "decimate": Decimate(3),
        "whitening": Whitening(),
        "classifier": Blend(TemplateLDA(), TangentSpace(metric="euclid", cost=0.3)),
    },
    {
        "mets": [{"tau": 0.999, "soft": False}, {"tau": [0.3, 0.999]}],
        "sews": [{"tau": 0.02}, {"tau": 0.2}],
        "whitening": [{"ridge": 1.0}],
        "classifier": [{"share": 0.3}],
    },
)

METHODS: dict[str, Method] = {"default": DEFAULT}


def find_method(name: str) -> Method:
    """The method called `name`, which may go on with settings: "scs:denoise.threshold=2"."""
    base, *settings = name.split(":")
    if base not in METHODS:
        raise ProcessingError(f"no method is called {base!r}: choose from {', '.join(METHODS)}")
    method = METHODS[base]
    for setting in settings:
        key, _, text = setting.partition("=")
        step, _, parameter = key.partition(".")
        if step not in method.steps or parameter not in method.steps[step].get_params():
            known = [f"{n}.{p}" for n, s in method.steps.items() for p in s.get_params(deep=False)]
            raise ProcessingError(f"{base} has no setting {key!r}: it has {', '.join(known)}")
        usual = method.steps[step].get_params()[parameter]
        try:
            value = text if isinstance(usual, str) else json.loads(text)
        except json.JSONDecodeError:
            raise ProcessingError(f"{key} takes a number, a list, true or false: {text!r}") from None
        method = method.with_setting(step, **{parameter: value})
    return method

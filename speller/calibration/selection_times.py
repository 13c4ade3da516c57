"""How long a person takes to call for help, to wake, and to choose a letter."""

import math
from collections.abc import Callable, Sequence

import numpy as np
from scipy import special

from speller.calibration.letters import ScoredTrial, deal
from speller.calibration.respelling import decide, seconds_for
from speller.engine.decision import Stopping
from speller.engine.layout import Key, load_layout
from speller.engine.task import Prompt, uniform_prior
from speller.writing.rest import HELP, WAKE, Rest
from speller.writing.settings import PAUSE_S

ATTEMPTS = 41
HOPELESS_S = 600.0

Trials = Sequence[ScoredTrial]


def from_rest_s(trials: Trials, key: Key, attempts: int = ATTEMPTS) -> float | None:
    """The median time from the start of a pause in rest until `key` is selected; None for never."""

    def attempt(rng: np.random.Generator) -> float:
        rest, seconds = Rest((WAKE, HELP), trials[0].period_s), 0.0
        while seconds < HOPELESS_S:
            prompt, trial = rest.prompt(), trials[int(rng.integers(len(trials)))]
            selection = decide(prompt, trial, wanted := prompt.page.keys.index(key), rng)
            seconds += seconds_for(prompt, selection, trial)
            if selection.cell is not None:
                return seconds if selection.cell == wanted else math.inf
            rest.conclude(selection)
        return math.inf

    return _median(attempt, attempts) if trials else None


def letter_s(trials: Trials, stopping: Stopping) -> float | None:
    """The median time until a letter is right, with no help from the language; None for never."""
    page = load_layout("classic").home
    prompt = Prompt(page, uniform_prior(page), stopping, PAUSE_S)

    def attempt(rng: np.random.Generator) -> float:
        wanted, seconds = int(rng.integers(len(page.keys))), 0.0
        while seconds < HOPELESS_S:
            trial = trials[int(rng.integers(len(trials)))]
            selection = decide(prompt, trial, wanted, rng)
            seconds += seconds_for(prompt, selection, trial)
            if selection.cell == wanted:
                return seconds
        return math.inf

    return _median(attempt, ATTEMPTS) if trials else None


def ideal_trials(auc: float, period_s: float, count: int = 200) -> list[ScoredTrial]:
    """Simulated: Gaussian scores with this AUC, which are true log-likelihood ratios."""
    rng, distance = np.random.default_rng(0), math.sqrt(2) * special.ndtri(auc)
    target = np.arange(180 * count) % 6 == 0
    scores = distance * rng.standard_normal(len(target)) + distance**2 * (target - 0.5)
    return deal(scores, target, period_s, rng)


def _median(attempt: Callable[[np.random.Generator], float], attempts: int) -> float | None:
    rng = np.random.default_rng(0)
    seconds = float(np.median([attempt(rng) for _ in range(attempts)]))
    return seconds if math.isfinite(seconds) else None

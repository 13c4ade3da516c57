"""The paradigms, modelled with real scores: `python -m benchmarks.paradigms TEXTFILE`.

A flash's score is drawn from the person's held-out ones of its class; a target's, from those that
came about as soon after the target before. It reaches the decision 0.8 s late. No brain has
confirmed these figures.
"""

import sys
from collections import deque
from functools import partial
from pathlib import Path

import numpy as np

from acquisition.text import read_text
from benchmarks import people
from processing import METHODS
from speller.calibration.respelling import RESPONSE_S
from speller.engine.paradigms import paradigm_for
from speller.evaluation.held_out import Subject, score_held_out
from speller.evaluation.tables import as_text
from speller.evaluation.typing_rate import lines_of, our_speller, type_lines
from speller.evaluation.workers import in_parallel

NAMES = ("row-column", "checkerboard", "adaptive")
RECOVERED_S = 0.5  # targets further apart than this are all alike


def pools(trials) -> dict[int, np.ndarray]:
    """The targets' scores by the flashes since the last target, and under 0 the others'."""
    found: dict[int, list[float]] = {}
    for trial in trials:
        since, most = np.inf, np.ceil(RECOVERED_S / trial.period_s)
        for lit, score in zip(trial.lit[:, trial.target], trial.scores, strict=True):
            found.setdefault(int(min(since, most)) if lit else 0, []).append(score)
            since = 1 if lit else since + 1
    return {since: np.array(scores) for since, scores in found.items()}


def modelled(name: str, scores: dict[int, np.ndarray], prompt, trial, wanted: int, rng):
    paradigm = paradigm_for(prompt.page, name, rng, trial.period_s)
    decision = prompt.decision(prompt.stopping.sequences * paradigm.per_sequence)
    on_their_way, since = deque(), np.inf
    for cells in paradigm.flashes(lambda: decision.posterior):
        nearest = min(filter(None, scores), key=lambda known: abs(known - min(since, 99)))
        pool = scores[nearest if wanted in cells else 0]
        since = 1 if wanted in cells else since + 1
        on_their_way.append((cells, float(pool[rng.integers(len(pool))])))
        arrived = len(on_their_way) * trial.period_s > RESPONSE_S
        if arrived and (selection := decision.add(*on_their_way.popleft())):
            break
    return selection


def rates(subject: Subject, lines: list[str]) -> list[float]:
    held_out = score_held_out(METHODS["default"], subject.splits(METHODS["default"]))
    trials, speller = held_out.scored(), our_speller(held_out.stopping, "en", suggestions=True)
    deciders = [partial(modelled, name, pools(trials)) for name in NAMES]
    return [type_lines(speller, trials, lines, 0, decide).per_minute for decide in deciders]


def main() -> None:
    lines = lines_of(read_text(Path(sys.argv[1])))
    spellers = people.subjects(people.SPELLERS)
    rows = in_parallel(rates, [(subject, lines) for subject in spellers], None, id)
    named = [*zip(people.SPELLERS, rows, strict=True), ("mean", np.mean(rows, axis=0))]
    print(as_text(["Modelled", *NAMES], [[name, *np.round(row, 1)] for name, row in named]))


if __name__ == "__main__":
    main()

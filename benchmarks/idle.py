"""What idle EEG types: each person's signal reversed in time, under the same flashes."""

from dataclasses import replace

import numpy as np

from benchmarks import people
from processing import METHODS
from speller.calibration.letters import ScoredTrial
from speller.engine.decision import Stopping
from speller.engine.layout import Action
from speller.evaluation.compare import in_parallel
from speller.evaluation.held_out import Subject, score_held_out
from speller.evaluation.tables import as_text, percent
from speller.evaluation.typing_rate import NO_EVIDENCE, RESPONSE_S, decide, our_speller

TRIALS = 1000
REST_HOURS = 10


def idle_trials(subject: Subject) -> tuple[list[ScoredTrial], Stopping]:
    method = METHODS["default"]
    backwards = [replace(r, samples=r.samples[::-1]) for r in subject.train]
    pairs = zip(
        subject.splits(method), replace(subject, train=backwards).splits(method), strict=True
    )
    held_out = score_held_out(method, [(learn, idle) for (learn, _), (_, idle) in pairs])
    return held_out.scored(), held_out.stopping


def measure(subject: Subject) -> list[object]:
    trials, stopping = idle_trials(subject)
    speller, rng = our_speller(stopping, "en", suggestions=True), np.random.default_rng(0)

    def outcome(prompt):
        trial = trials[rng.integers(len(trials))]
        return decide(prompt, trial, rng.integers(len(prompt.page.keys)), rng)

    prompt = speller.new_task().next_prompt()
    selections = [outcome(prompt) for _ in range(TRIALS)]

    task, seconds, wakings, stray = speller.new_task(), 0.0, 0, 0
    while seconds < 3600 * REST_HOURS:
        prompt = task.next_prompt()
        selection = outcome(prompt)
        task.conclude(prompt, selection, NO_EVIDENCE)
        if prompt.resting:
            seconds += prompt.pause_s + selection.flashes * trials[0].period_s + RESPONSE_S
            wakings += not task.next_prompt().resting
            stray += selection.cell in prompt.page.cells(Action.WAKE)
    return [
        subject.name,
        percent(np.mean([selection.cell is not None for selection in selections])),
        f"{np.median([selection.flashes for selection in selections]):.0f}",
        f"{stray / REST_HOURS / 2:.2f}",
        f"{wakings / REST_HOURS / 2:.2f}",
    ]


def main() -> None:
    rows = in_parallel(measure, [(s,) for s in people.subjects(people.SPELLERS)], None, id)
    header = [
        "Person",
        "Trials that select, %",
        "Median flashes",
        "Wake keys in 30 min",
        "Wakings in 30 min",
    ]
    print(as_text(header, rows))


if __name__ == "__main__":
    main()

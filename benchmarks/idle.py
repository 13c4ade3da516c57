"""Rest, and what idle EEG types: signals reversed in time, and trials that truly were idle."""

import numpy as np

from benchmarks import people
from speller.calibration.letters import ScoredTrial
from speller.calibration.respelling import decide, seconds_for
from speller.calibration.selection_times import from_rest_s, ideal_trials
from speller.calibration.verdict import USABLE_AUC
from speller.engine.decision import Stopping
from speller.engine.draft import Draft
from speller.engine.layout import load_layout
from speller.engine.stimuli import Stimuli
from speller.evaluation.held_out import Subject
from speller.evaluation.tables import as_text, percent
from speller.evaluation.workers import in_parallel
from speller.writing.free_spelling import FreeSpelling
from speller.writing.prediction import predictors
from speller.writing.prediction.model import LanguageModel
from speller.writing.rest import HELP, WAKE, Rest
from speller.writing.text.writer import Writer

TRIALS = 2000
TEXTS = ["", "i want to ", "thank ", "what time is it "]
PREDICTORS = ("builtin", "gpt2")
REST_HOURS = 240
ATTEMPTS = 401


def idle_outcome(prompt, trials: list[ScoredTrial], rng):
    trial = trials[rng.integers(len(trials))]
    trial = people.attending_nothing(trial, rng)
    return decide(prompt, trial, rng.integers(len(prompt.page.keys)), rng), trial


def selecting(trials: list[ScoredTrial], stopping: Stopping, predictor: str) -> float:
    """The share of idle trials that select: on an empty page, and where a word is all but sure."""
    rng = np.random.default_rng(0)
    language = LanguageModel(
        "en", neural=predictors.in_this_process(predictors.ready_folder(predictor, "en"))
    )
    writers = [Writer(text, Draft(text)) for text in TEXTS]
    tasks = [FreeSpelling(load_layout("writing"), stopping, language, writer=w) for w in writers]
    prompts = [task.next_prompt() for task in tasks] * (TRIALS // len(TEXTS))
    return np.mean([idle_outcome(prompt, trials, rng)[0].cell is not None for prompt in prompts])


def false_selections(trials: list[ScoredTrial], hours: float = REST_HOURS) -> tuple[float, float]:
    """Wakings in 8 hours of rest, and alarms in 24."""
    rng, seconds, chosen = np.random.default_rng(0), 0.0, []
    rest = Rest((WAKE, HELP), trials[0].period_s)
    while seconds < 3600 * hours:
        selection, trial = idle_outcome(prompt := rest.prompt(), trials, rng)
        seconds += seconds_for(prompt, selection, trial)
        rest.conclude(selection)
        if selection.cell is not None:
            chosen.append(prompt.page.keys[selection.cell])
            rest = Rest((WAKE, HELP), trial.period_s)
    return chosen.count(WAKE) * 8 / hours, chosen.count(HELP) * 24 / hours


def idle_row(name: str, trials: list[ScoredTrial], stopping: Stopping) -> list[object]:
    rates = (f"{rate:.2f}" for rate in false_selections(trials))
    return [name, *(percent(selecting(trials, stopping, p)) for p in PREDICTORS), *rates]


def speller_row(subject: Subject) -> list[object]:
    attending, idle = people.held_out_and_reversed(subject)
    times = [f"{from_rest_s(attending.scored(), key, ATTEMPTS):.0f}" for key in (HELP, WAKE)]
    return [*idle_row(subject.name, idle.scored(), idle.stopping), *times]


def buttons_row(name: str) -> list[object]:
    return [*idle_row(name, *people.truly_idle(name)), "", ""]


def main() -> None:
    predictors.prepare("gpt2")
    rows = in_parallel(speller_row, [(s,) for s in people.subjects(people.SPELLERS)], None, id)
    rows += in_parallel(buttons_row, [(name,) for name in people.BUTTONS], None, id)
    header = [
        "Person",
        "Idle trials that select, %",
        "With GPT-2",
        "Wakings in 8 h",
        "Alarms in 24 h",
    ]
    print(as_text([*header, "Rest to Help, s", "To writing, s"], rows))
    ideal_s = from_rest_s(ideal_trials(USABLE_AUC, Stimuli().period_s), HELP, ATTEMPTS)
    print(f"\nIdeal scores with an AUC of {USABLE_AUC}: {ideal_s:.0f} s from rest to Help")


if __name__ == "__main__":
    main()

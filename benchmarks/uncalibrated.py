"""Writing with no model, and recovering from a wrong one: real EEG, replayed with no labels."""

import math
import sys
from dataclasses import replace
from timeit import timeit

import numpy as np

from acquisition import Recording
from acquisition.electrodes import canonical
from acquisition.presets import BIOSEMI_32
from acquisition.sources.simulated import SimulatedSource
from benchmarks import people
from processing import METHODS
from processing.model import Model
from processing.unlabelled import Flashes, find_cells
from speller.calibration.copy_spelling import LEAST_CHARACTERS, SEQUENCES, CueSettings
from speller.calibration.fitting import calibrate
from speller.calibration.labelled_epochs import cut_epochs
from speller.calibration.respelling import RESPONSE_S
from speller.calibration.self_training import learner_for
from speller.engine.decision import Selection
from speller.engine.events import Selected
from speller.engine.layout import load_layout
from speller.engine.stimuli import Stimuli
from speller.evaluation.held_out import Subject
from speller.evaluation.tables import as_text
from speller.evaluation.workers import in_parallel
from speller.live.replay import replay_plan
from speller.live.run import Run
from speller.system.background import Inline
from speller.workflows.simulated_calibration import simulate_calibration
from speller.writing.adaptation.search import SEARCHED
from speller.writing.settings import PAUSE_S

DEFAULT = METHODS["default"]
DELAY_S = 0.12
SENTENCE = 20  # letters


def joined(runs: list[Recording]) -> Recording:
    """One after another, with a gap between them."""
    stamps_s, trials, start_s = [], [], 0.0
    for run in runs:
        stamps_s.append(run.stamps_s + start_s)
        trials += later(run, start_s).trials
        start_s = stamps_s[-1][-1] + 10
    samples = np.concatenate([run.samples for run in runs])
    return replace(
        runs[0], samples=samples, stamps_s=np.concatenate(stamps_s), trials=tuple(trials)
    )


def later(run: Recording, seconds: float) -> Recording:
    def moved(trial):
        flashes = (replace(flash, onset_s=flash.onset_s + seconds) for flash in trial.flashes)
        return replace(trial, flashes=tuple(flashes))

    return replace(run, trials=tuple(map(moved, run.trials)))


def replayed(run: Recording, model: Model | None, *, learn: bool = True):
    """Each trial's selection, and the learner."""
    learner, events = learner_for(model, run.info, Inline()) if learn else None, []
    blank = replace(run, trials=tuple(trial.without_labels() for trial in run.trials))
    plan = replay_plan(blank, model, learner=learner)
    with Run(run.info, replace(plan, listeners=[events.append])) as playing:
        playing.play(blank)
    if learner:
        learner.update()
    return [event.selection for event in events if isinstance(event, Selected)], learner


def marks(run: Recording, selections) -> str:
    """+ right, x wrong, . no selection."""
    pairs = zip(run.trials, selections, strict=True)
    return "".join("." if s.cell is None else "x+"[s.cell == t.target] for t, s in pairs)


def model_of(run: Recording) -> Model:
    return calibrate(cut_epochs([run], DEFAULT)).model


def seconds(run: Recording, selections) -> np.ndarray:
    period_s = np.median(np.diff([flash.onset_s for flash in run.flashes]))
    return np.array([PAUSE_S + s.flashes * period_s + RESPONSE_S for s in selections])


def from_nothing(subject: Subject) -> list[str]:
    """The learnt model's AUC is held out by the labels that were found, the other's by the true."""
    run = joined(subject.train)
    ten = replace(run, trials=run.trials[:10])
    (selections, _), learnt = replayed(run, None), replayed(ten, None)[1].model
    cued = calibrate(cut_epochs([ten], DEFAULT))
    signs, letter_s = marks(run, selections), cued.verdict.letter_s or np.inf
    left = SENTENCE - signs.count("+") + signs.count("x")
    cue_settings = [Selection(None, 12 * SEQUENCES, 0, np.empty(0))] * LEAST_CHARACTERS
    return [
        subject.name,
        signs,
        f"{learnt.description.figures['auc'] if learnt else np.nan:.3f}",
        f"{cued.verdict.auc:.3f}",
        f"{(seconds(run, selections).sum() + left * letter_s) / 60 if learnt else np.nan:.1f}",
        f"{(seconds(run, cue_settings).sum() + SENTENCE * letter_s) / 60:.1f}",
        marks(run, replayed(reverse(run), None)[0]),
    ]


def reverse(run: Recording) -> Recording:
    return replace(run, samples=run.samples[::-1])


def recovering(subject: Subject, stranger: Subject) -> list[str]:
    """The person's own model is made on these same runs, which favours it over what replaces it."""
    run, theirs = joined(subject.train), joined(stranger.train)
    own, order = model_of(run), list(range(run.samples.shape[1]))
    front, back = ([*map(canonical, run.info.channels), name].index(name) for name in ("FZ", "PO8"))
    front, back = (front, back) if back < len(order) else (0, len(order) - 1)
    order[front], order[back] = back, front
    cases = [(later(run, -DELAY_S), own), (replace(run, samples=run.samples[:, order]), own)]
    if len(theirs.info.eeg) <= len(run.info.eeg):
        names = theirs.info.eeg_channels
        wearing = (
            run
            if set(map(canonical, names)) <= set(map(canonical, run.info.channels))
            else replace(run, info=theirs.info)
        )
        cases.append((wearing, model_of(theirs)))
    return [subject.name, *(marks(run, replayed(*case)[0]) for case in cases)]


def net_rates(run: Recording, model: Model) -> list[str]:
    """Right less wrong selections a minute of the attended trials: without learning, and with."""
    attended, rates = np.array([trial.target is not None for trial in run.trials]), []
    for learn in (False, True):
        selections = replayed(run, model, learn=learn)[0]
        signs = np.array(list(marks(run, selections)))[attended]
        net = (signs == "+").sum() - (signs == "x").sum()
        rates.append(f"{60 * net / seconds(run, selections)[attended].sum():.2f}")
    return rates


def unharmed(subject: Subject) -> list[str]:
    """The first run's model on the later ones, and then on an hour of idle EEG."""
    first, *rest = subject.train
    model = model_of(replace(first, trials=tuple(t for t in first.trials if t.target is not None)))
    whole = joined(subject.train)
    idle = replace(whole, trials=tuple(t for t in whole.trials if t.target is None))
    idle = idle if idle.trials else reverse(whole)
    length_s = sum(t.flashes[-1].onset_s - t.flashes[0].onset_s + PAUSE_S for t in idle.trials)
    shifts_s = np.linspace(0, 1, math.ceil(3600 / length_s), endpoint=False)
    learner = replayed(joined([later(idle, -shift_s) for shift_s in shifts_s]), model)[1]
    return [
        subject.name,
        *net_rates(joined(rest), model),
        "kept" if learner.model.fingerprint == model.fingerprint else "changed",
        f"{marks(idle, replayed(idle, None)[0]).count('x')} of {len(idle.trials)}",
    ]


def show_update_time() -> None:
    """On simulated EEG, with as many whole trials as are ever searched."""
    source, cue_settings = SimulatedSource(0, channels=BIOSEMI_32[8:24]), CueSettings(sequences=15)
    cue_settings = replace(cue_settings, characters=SEARCHED)
    examples = simulate_calibration(source, load_layout("classic"), cue_settings, Stimuli(), 0)
    trials = [
        Flashes(epochs, np.array([np.isin(range(36), f.cells) for f in t.flashes]), np.ones(36))
        for t, epochs in zip(examples.trials, np.split(examples.epochs, SEARCHED), strict=True)
    ]
    jobs = {
        "a search": lambda: find_cells(trials, DEFAULT.epochs.rate_hz),
        "a whole model": lambda: calibrate(examples),
    }
    for name, job in jobs.items():
        print(f"At 16 channels, {name} takes {timeit(job, number=1):.1f} s")


def shares(rows: list[list[str]], column: int, first: int = 0) -> str:
    signs = [row[column] for row in rows if row[0] != "s6" and len(row) > column]
    counted, whole = "".join(own[first:] for own in signs), "".join(signs)
    return (
        f"{counted.count('+') / len(counted):.0%} right, {whole.count('x') / len(whole):.0%} wrong"
    )


def main(parts: str = "1234") -> None:
    spellers = people.subjects(people.SPELLERS)
    if "1" in parts:
        rows = in_parallel(from_nothing, [(s,) for s in spellers], None, id)
        header = ["Person", "Letters", "AUC after ten", "If cued"]
        print(as_text([*header, "Minutes to a sentence", "If cued", "Reversed"], rows))
        print(f"Without s6: {shares(rows, 1)}\n", flush=True)
    if "2" in parts:
        strangers = [spellers[n] for n in (2, 0, 3, 0, 2, 3)]
        rows = in_parallel(recovering, list(zip(spellers, strangers, strict=True)), None, id)
        print(as_text(["Person", "120 ms later", "Two swapped", "Another's model"], rows))
        print("Without s6, from the sixth:", *(shares(rows, n, 5) for n in (1, 2, 3)), sep="\n  ")
    if "3" in parts:
        everyone = [*spellers, *people.subjects(people.BUTTONS)]
        rows = in_parallel(unharmed, [(subject,) for subject in everyone], None, id)
        header = ["Person", "A minute", "When learning", "After an idle hour"]
        print(as_text([*header, "Idle selections with no model"], rows), flush=True)
    if "4" in parts:
        show_update_time()


if __name__ == "__main__":
    main(*sys.argv[1:])

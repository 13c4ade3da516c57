"""Writing with no model, and recovering from a wrong one: real EEG, replayed with no labels."""

import sys
from dataclasses import replace

import numpy as np

from acquisition import Recording
from acquisition.electrodes import canonical
from benchmarks import people
from processing import METHODS
from processing.model import Model
from speller.calibration.fitting import calibrate
from speller.calibration.labelled_epochs import cut_epochs
from speller.calibration.teaching import learner_for
from speller.engine.events import Selected
from speller.evaluation.compare import in_parallel
from speller.evaluation.held_out import Subject
from speller.evaluation.tables import as_text
from speller.live.replay import replay_plan
from speller.live.run import Run
from speller.system.background import Inline

DEFAULT = METHODS["default"]
DELAY_S = 0.12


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
    plan.task._stopping = replace(plan.task._stopping, attending_odds=70.0)  # as in live spelling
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


def from_nothing(subject: Subject) -> list[str]:
    run = joined(subject.train)
    ten = replace(run, trials=run.trials[:10])
    learnt = replayed(ten, None)[1].model
    # The figure is held out, but by the labels that were found: say so only if they are the true.
    area = learnt.description.figures["auc"] if learnt else np.nan
    idle = replayed(replace(run, samples=run.samples[::-1]), None)[0]
    cued = model_of(ten).description.figures["auc"]
    return [
        subject.name,
        marks(run, replayed(run, None)[0]),
        f"{area:.3f}",
        f"{cued:.3f}",
        marks(run, idle),
    ]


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


def unharmed(name: str) -> list[str]:
    """The first run's model on all the later ones, half of whose trials are idle."""
    first, *rest = people.subjects({name: people.BUTTONS[name]})[0].train
    model = model_of(replace(first, trials=tuple(t for t in first.trials if t.target is not None)))
    run, row = joined(rest), [name]
    attended = np.array([trial.target is not None for trial in run.trials])
    period_s = np.median(np.diff([flash.onset_s for flash in run.flashes]))
    for learn in (False, True):
        selections, learner = replayed(run, model, learn=learn)
        signs = np.array(list(marks(run, selections)))
        seconds = np.array([s.flashes * period_s + 2.8 for s in selections])
        net = (signs[attended] == "+").sum() - (signs[attended] == "x").sum()
        row += [f"{60 * net / seconds[attended].sum():.2f}", f"{(signs[~attended] == 'x').sum()}"]
    idle = replace(run, trials=tuple(t for t in joined([first, *rest]).trials if t.target is None))
    idle = replace(joined([first, *rest]), trials=idle.trials)
    selected = marks(idle, replayed(idle, None)[0]).count("x")
    return [*row, str(learner.taught), f"{selected} of {len(idle.trials)}"]


def shares(rows: list[list[str]], column: int, first: int = 0) -> str:
    signs = [row[column] for row in rows if row[0] != "s6" and len(row) > column]
    counted, whole = "".join(own[first:] for own in signs), "".join(signs)
    return (
        f"{counted.count('+') / len(counted):.0%} right, {whole.count('x') / len(whole):.0%} wrong"
    )


def main(parts: str = "123") -> None:
    spellers = people.subjects(people.SPELLERS)
    if "1" in parts:
        rows = in_parallel(from_nothing, [(s,) for s in spellers], None, id)
        print(as_text(["Person", "Letters", "AUC after ten", "If cued", "Reversed"], rows))
        print(f"Without s6: {shares(rows, 1)}\n", flush=True)
    if "2" in parts:
        strangers = [spellers[n] for n in (2, 0, 3, 0, 2, 3)]
        rows = in_parallel(recovering, list(zip(spellers, strangers, strict=True)), None, id)
        print(as_text(["Person", "120 ms later", "Two swapped", "Another's model"], rows))
        print("Without s6, from the sixth:", *(shares(rows, n, 5) for n in (1, 2, 3)), sep="\n  ")
    if "3" in parts:
        rows = in_parallel(unharmed, [(name,) for name in people.BUTTONS], None, id)
        header = ["Person", "A minute", "Idle selects", "Learning", "Idle selects", "New models"]
        print(as_text([*header, "Idle selects, no model"], rows))


if __name__ == "__main__":
    main(*sys.argv[1:])

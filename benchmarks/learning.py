"""Learning while in use, on the UAM epochs: four characters calibrate, and the rest are spelled.

The decoder selects with no help from the language. The person deletes a wrong selection, and that
is all that the learner is told. Each trial of the later session is scored before it is learnt from.
"""

import numpy as np

from acquisition.recording import Trial
from benchmarks import people
from processing import METHODS
from processing.model import Model
from speller.calibration.fitting import calibrate
from speller.calibration.labelled_epochs import LabelledEpochs
from speller.calibration.letters import accuracy_by_sequences, scored_trials
from speller.engine.decision import Decision
from speller.engine.layout import load_layout
from speller.engine.task import Evidence
from speller.evaluation.tables import as_text, percent
from speller.system.background import Inline
from speller.writing.adaptation.learner import Learner
from speller.writing.free_spelling import stopping_for

CALIBRATION_CHARACTERS = 4
PAGE = load_layout("classic").home


def use(learner: Learner, trial: Trial, epochs: np.ndarray) -> None:
    """A recorded trial holds enough flashes for several selections, one after another."""
    start = 0
    while (left := len(trial.flashes) - start) >= 3 * trial.per_sequence:
        model = learner.model
        decision = Decision(np.ones(36), stopping_for(model, None, None), left)
        scores = np.nan_to_num(model.decoder.score(epochs[start:]))
        steps = zip(trial.flashes[start:], scores, strict=True)
        selection = next(filter(None, (decision.add(flash.cells, s) for flash, s in steps)))
        used = slice(start, start := start + selection.flashes)
        if selection.cell is not None:
            learner.add(
                selection, Evidence(Trial(trial.without_labels().flashes[used]), epochs[used]), PAGE
            )
            if selection.cell != trial.target:
                learner.undo()
    learner.update()


def letters(model: Model, session: LabelledEpochs, learner: Learner | None) -> float:
    scores = []
    for number, trial in enumerate(session.trials):
        epochs = session.epochs[session.character == number]
        scores.append((learner.model if learner else model).decoder.score(epochs))
        if learner:
            use(learner, trial, epochs)
    return accuracy_by_sequences(scored_trials(session.trials, np.concatenate(scores)))[0]


def measure(
    name: str, first: LabelledEpochs, later: LabelledEpochs
) -> tuple[str, float, float, float]:
    early = first.character < CALIBRATION_CHARACTERS
    model = calibrate(first.subset(early), "uam").model
    carried_over = Learner(model, Inline())
    letters(model, first.subset(~early), carried_over)
    learners = (None, Learner(model, Inline()), carried_over)
    return name, *(letters(model, later, learner) for learner in learners)


def main() -> None:
    METHODS["uam"] = people.UAM_DEFAULT
    rows = [measure(*sessions) for sessions in people.uam_sessions()]
    rows.append(("mean", *np.mean([row[1:] for row in rows], axis=0)))
    header = ["Person", "No learning", "Learning in the later session", "Learning in both"]
    print(as_text(header, [[name, *map(percent, shares)] for name, *shares in rows]))


if __name__ == "__main__":
    main()

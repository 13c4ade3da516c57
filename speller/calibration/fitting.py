"""From labelled epochs to a model with a verdict."""

from dataclasses import asdict, dataclass
from typing import Any

import numpy as np

from processing.base import Array
from processing.methods import find_method
from processing.model import Description, Memory, Model
from processing.training import Progress, train
from speller.calibration.labelled_epochs import LabelledEpochs
from speller.calibration.letters import accuracy_by_sequences, scored_trials
from speller.calibration.verdict import Verdict, judge

MOST_REMEMBERED = 4000  # calibration flashes kept in the model, for learning while in use


@dataclass(frozen=True, eq=False)
class Calibration:
    """`held_out` is each flash's log-likelihood ratio when its character was left out."""

    model: Model
    verdict: Verdict
    held_out: Array


def calibrate(
    examples: LabelledEpochs,
    method_name: str = "default",
    stimuli: dict[str, Any] | None = None,
    progress: Progress | None = None,
) -> Calibration:
    method = find_method(method_name)
    training = train(method, examples.epochs, examples.target, examples.character, progress)
    decoder = training.decoder
    verdict = judge(examples, training.held_out, decoder.guard)
    figures = {
        **asdict(verdict),
        "characters": len(examples.trials),
        "flashes": len(examples.target),
        "rejected": int(np.isnan(training.held_out).sum()),
        "letter_accuracy": accuracy_by_sequences(scored_trials(examples.trials, training.held_out)),
        "chosen": training.chosen,
    }
    description = Description(
        method_name,
        examples.channels,
        examples.info.rate_hz,
        method.epochs,
        examples.info.reference_channels,
        stimuli or _timing(examples),
        figures,
        examples.info.name,
    )
    last = slice(-MOST_REMEMBERED, None)
    features, accepted = decoder.features(examples.epochs[last])
    character = examples.character[last][accepted] - examples.character.max()
    memory = Memory(features.astype(np.float32), examples.target[last][accepted], character)
    return Calibration(Model(description, decoder, memory), verdict, training.held_out)


def _timing(examples: LabelledEpochs) -> dict[str, Any]:
    """All that another program's recording tells of its flashes."""
    flashes = [flash for trial in examples.trials for flash in trial.flashes]
    period_ms = 1000 * float(np.median(np.diff([flash.onset_s for flash in flashes])))
    on_ms = 1000 * float(np.median([flash.duration_s for flash in flashes]))
    return {"on_ms": round(on_ms, 1), "off_ms": round(period_ms - on_ms, 1)} if on_ms else {}

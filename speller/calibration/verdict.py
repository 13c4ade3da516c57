"""Whether a calibration can be used, and if not, the likely cause and the next step."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from processing import ArtefactGuard
from processing.base import Array
from processing.metrics import auc, chance_of
from processing.quality import unit_advice
from speller.calibration.labelled_epochs import LabelledEpochs
from speller.calibration.letters import scored_trials
from speller.calibration.selection_times import from_rest_s, letter_s
from speller.engine.decision import Stopping, suitable_error_rate
from speller.writing.rest import HELP

GOOD_AUC = 0.8
USABLE_AUC = 0.65
LONGEST_CALL_S = 120.0  # nobody who needs longer from rest to Help is called usable
SLOW_LETTER_S = 30.0
CHANCE = 1e-4  # strict, since the held-out scores also chose among a few settings
NOISY_UV = 30.0
FEW_TARGETS = 150

Grade = Literal["good", "usable", "not usable"]


@dataclass(frozen=True)
class Verdict:
    """`chance` is the probability of so high an AUC without any response.

    `help_s` is the time from rest to the alarm, and `letter_s` that for one right letter; None
    stands for never.
    """

    grade: Grade
    auc: float
    chance: float
    cause: str
    next_step: str
    help_s: float | None = None
    letter_s: float | None = None

    @property
    def usable(self) -> bool:
        return self.grade != "not usable"

    @property
    def suits_the_board(self) -> bool:
        """Whether there is a response, but letters would be too slow."""
        return self.help_s is not None and (self.letter_s or math.inf) > SLOW_LETTER_S

    @property
    def pace(self) -> str:
        calling = f"Calling for help from rest {takes(self.help_s)}"
        board = " The large board of Yes, No and Help would be quicker." * self.suits_the_board
        return f"{calling}, and a letter {takes(self.letter_s)}.{board}"


def takes(seconds: float | None) -> str:
    return "would take too long" if seconds is None else f"takes about {seconds:.0f} s"


def judge(examples: LabelledEpochs, held_out: Array, guard: ArtefactGuard) -> Verdict:
    area, chance = auc(held_out, examples.target), chance_of(held_out, examples.target)
    responds = chance <= CHANCE
    trials = scored_trials(examples.trials, held_out, full_size=True) if responds else []
    help_s = from_rest_s(trials, HELP)
    times_s = help_s, letter_s(trials, Stopping(error_rate=suitable_error_rate(area)))
    if examples.info.in_microvolts and (scale := unit_advice(1 / guard.gains_[guard.used_])):
        return Verdict("not usable", area, chance, scale, "Then calibrate again.", *times_s)
    cause, remedy = _likely_cause(examples, held_out, guard, responds)
    if area < USABLE_AUC or help_s is None or help_s > LONGEST_CALL_S:
        if responds:
            cause += " The person could not call for help within two minutes."
        return Verdict("not usable", area, chance, cause, remedy, *times_s)
    if area < GOOD_AUC:
        next_step = f"Spelling will work, but slowly. To do better: {remedy[0].lower()}{remedy[1:]}"
        return Verdict("usable", area, chance, cause, next_step, *times_s)
    faults = [cause for cause, _ in examples.link.causes()]
    cause = " ".join(["The response to the attended flashes is clear.", *faults])
    return Verdict("good", area, chance, cause, "Start spelling.", *times_s)


def _likely_cause(
    examples: LabelledEpochs, held_out: Array, guard: ArtefactGuard, responds: bool
) -> tuple[str, str]:
    channels = np.array(examples.channels)
    if faults := examples.link.causes():
        return " ".join(cause for cause, _ in faults), f"{faults[0][1]}, and calibrate again."
    if (rejected := np.isnan(held_out).mean()) > 0.2:
        return (
            f"{rejected:.0%} of the flashes were lost to movement or to gaps in the signal.",
            "Support the head, check the cables and the connection, and calibrate again.",
        )
    if not guard.used_.all():
        return (
            f"No signal came from {', '.join(channels[~guard.used_])}.",
            "Reconnect or re-gel those electrodes, and calibrate again.",
        )
    noisy = guard.gains_ < max(
        1 / NOISY_UV * examples.info.in_microvolts, np.median(guard.gains_) / 3
    )
    if noisy.any():
        return (
            f"The signal from {', '.join(channels[noisy])} was noisy.",
            "Improve those electrodes' contact, and calibrate again.",
        )
    if examples.target.sum() < FEW_TARGETS:
        return (
            f"There were only {examples.target.sum()} attended flashes to learn from.",
            "Calibrate again with more characters.",
        )
    return (
        "The signal is clean, and there is a response to the flashes, but it is faint."
        if responds
        else "The signal is clean, but the response to the attended flashes is weak or absent.",
        "Check that the person can see the cued letter and silently counts its flashes, "
        "try the face style or slower flashes, and calibrate again after a rest.",
    )

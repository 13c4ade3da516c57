"""The public recordings that figures are measured on, in the folder SPELLER_RECORDINGS."""

import os
import sys
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np

from acquisition import ReadOptions, Recording, read_recording
from acquisition.formats.codes import row_column_codes
from acquisition.recording import Flash, Matrix, Trial
from acquisition.stream import StreamInfo
from processing import METHODS, EpochSpec, Method
from processing.classifiers.toeplitz import TemplateLDA
from processing.metrics import auc
from processing.training import train
from speller.calibration.labelled_epochs import LabelledEpochs, cut_epochs
from speller.calibration.letters import ScoredTrial
from speller.calibration.selection_times import ideal_trials
from speller.engine.decision import Stopping, suitable_error_rate
from speller.evaluation.held_out import HeldOut, Subject, score_held_out

SPELLERS = {
    **{name: f"guger/{name}_*.dat" for name in ("s4", "s6", "s8", "s10")},
    "competition": "competition-iib/AAS01[01]*.mat",
    "bci2000": "bci2000/*.dat",
}
UNICORN = {"unicorn 1": "unicorn/s1.vhdr", "unicorn 3": "unicorn/s3.vhdr"}
BUTTONS = {f"buttons {name}": f"buttons/{name}_*.dat" for name in "acdi"}
BIGP3 = {"bigP3BCI": "bigp3/*Train*.edf"}
MUSE = {"muse 1": "muse/subject1/*.csv"}

ODDBALL = ReadOptions(target=("2",), nontarget=("1",))
UAM_RATE_HZ = 17.5  # 14 features over 0.8 s
UAM_PERIOD_S = 0.1875
UAM_DEFAULT = Method(
    "The default without the steps that need raw EEG",
    EpochSpec(rate_hz=UAM_RATE_HZ),
    {
        **METHODS["default"].without("mets", "sews", "decimate").steps,
        "classifier": TemplateLDA(UAM_RATE_HZ),
    },
    {"whitening": METHODS["default"].choices["whitening"]},
)


def folder() -> Path:
    if not os.environ.get("SPELLER_RECORDINGS"):
        sys.exit("Set SPELLER_RECORDINGS to the folder that docs/benchmarks.md describes.")
    return Path(os.environ["SPELLER_RECORDINGS"])


def subjects(patterns: dict[str, str]) -> list[Subject]:
    """Half of each person's characters train and the other half test; then the reverse."""

    def read(path: Path) -> Recording:
        return read_recording(path, None if path.suffix in (".dat", ".mat", ".edf") else ODDBALL)

    return [
        Subject(name, [read(path) for path in sorted(folder().glob(pattern))], folds=2)
        for name, pattern in patterns.items()
    ]


def strangers() -> list[Subject]:
    """Those on whom the default was not developed. Idle trials have no letter to get right."""

    def attended(run: Recording) -> Recording:
        return replace(run, trials=tuple(trial for trial in run.trials if trial.target is not None))

    return [replace(s, train=list(map(attended, s.train))) for s in subjects(BIGP3 | BUTTONS)]


def held_out_and_reversed(subject: Subject) -> tuple[HeldOut, HeldOut]:
    """Scores of the person's held-out trials, and of the same flashes on the signal reversed."""
    method = METHODS["default"]
    backwards = replace(subject, train=[replace(r, samples=r.samples[::-1]) for r in subject.train])
    splits = subject.splits(method)
    idle = [(a, b) for (a, _), (_, b) in zip(splits, backwards.splits(method), strict=True)]
    return score_held_out(method, splits), score_held_out(method, idle)


def truly_idle(name: str) -> tuple[list[ScoredTrial], Stopping]:
    """Each run's idle trials, scored by a model of the attended trials of the run before it.

    The scores keep their order, under the rows and columns of a 6×6 speller.
    """
    method, trials, areas = METHODS["default"], [], []
    runs = [cut_epochs([run], method) for run in subjects({name: BUTTONS[name]})[0].train]
    for number, run in enumerate(runs):
        before = runs[number - 1]
        learn = before.subset(_attended(before))
        training = train(method, learn.epochs, learn.target, learn.character)
        areas.append(auc(training.held_out, learn.target))
        scores = np.nan_to_num(training.decoder.score(run.epochs[~_attended(run)]))
        period_s = float(np.median(np.diff([flash.onset_s for flash in run.trials[1].flashes])))
        for dealt, start in zip(
            ideal_trials(0.7, period_s, 8), range(0, len(scores), 60), strict=False
        ):
            trials.append(replace(dealt, scores=np.roll(scores, -start)[: len(dealt.scores)]))
    return trials, Stopping(error_rate=suitable_error_rate(float(np.mean(areas))))


def _attended(run: LabelledEpochs) -> np.ndarray:
    return np.isin(run.character, run.character[run.target])


def attending_nothing(trial: ScoredTrial, rng: np.random.Generator) -> ScoredTrial:
    """An idle trial under a new random order of flashes, so that it can be drawn many times."""
    rounds = rng.permuted(np.arange(len(trial.scores)).reshape(-1, trial.per_sequence), axis=1)
    return replace(trial, lit=trial.lit[rounds.ravel()])


def uam_sessions() -> Iterator[tuple[str, LabelledEpochs, LabelledEpochs]]:
    """The first and the third session of each person who has both."""
    for later in sorted(folder().glob("uam-epochs/*_session3.npz")):
        first = later.with_name(later.name.replace("session3", "session1"))
        yield later.name[:3], _uam_examples(first), _uam_examples(later)


def _uam_examples(path: Path) -> LabelledEpochs:
    with np.load(path) as file:
        epochs, target, codes = file["epochs"], file["target"], file["code"]
    matrix = Matrix.of_size(6, 6)
    cells = row_column_codes(matrix, rows_first=True)
    flashes = [
        Flash(number * UAM_PERIOD_S, 0.0625, cells[int(code)], bool(label))
        for number, (code, label) in enumerate(zip(codes, target, strict=True))
    ]
    trials = tuple(Trial(tuple(flashes[n : n + 180]), matrix) for n in range(0, len(flashes), 180))
    info = StreamInfo("UAM", 256, tuple("0123456789"), tuple(range(10)))
    return LabelledEpochs(info, info.channels, epochs.astype(np.float32), trials)

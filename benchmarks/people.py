"""The public recordings that figures are measured on, in the folder SPELLER_RECORDINGS."""

import os
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from acquisition import ReadOptions, Recording, read_recording
from acquisition.formats.codes import row_column_codes
from acquisition.recording import Flash, Matrix, Trial
from acquisition.stream import StreamInfo
from processing import METHODS, EpochSpec, Method
from processing.classifiers.toeplitz import TemplateLDA
from speller.calibration.labelled_epochs import LabelledEpochs
from speller.evaluation.held_out import Subject

SPELLERS = {
    **{name: f"guger/{name}_*.dat" for name in ("s4", "s6", "s8", "s10")},
    "competition": "competition-iib/AAS01[01]*.mat",
    "bci2000": "bci2000/*.dat",
}
UNICORN = {"unicorn 1": "unicorn/s1.vhdr", "unicorn 3": "unicorn/s3.vhdr"}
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
        return read_recording(path, None if path.suffix in (".dat", ".mat") else ODDBALL)

    return [
        Subject(name, [read(path) for path in sorted(folder().glob(pattern))], folds=2)
        for name, pattern in patterns.items()
    ]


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

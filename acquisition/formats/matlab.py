"""MATLAB files: which public set's layout one has, and those of the competitions and EPFL."""

import math
import re
from collections.abc import Mapping
from datetime import date
from pathlib import Path

import numpy as np
from scipy import io

from acquisition.errors import RecordingError, parsed_by
from acquisition.formats import bnci, eeglab
from acquisition.formats.codes import flashes_from_states, group_into_trials, row_column_codes
from acquisition.formats.matlab_check import check_structure
from acquisition.formats.options import ReadOptions, warn_of_idle
from acquisition.montage import Signal
from acquisition.presets import BIOSEMI_32
from acquisition.recording import Flash, Matrix, Recording, Trial
from acquisition.stream import Array

COMPETITION_RATE_HZ = 240.0
COMPETITION_CHANNELS = (
    "FC5 FC3 FC1 FCz FC2 FC4 FC6 C5 C3 C1 Cz C2 C4 C6 CP5 CP3 CP1 CPz CP2 CP4 CP6 Fp1 Fpz Fp2 "
    "AF7 AF3 AFz AF4 AF8 F7 F5 F3 F1 Fz F2 F4 F6 F8 FT7 FT8 T7 T8 T9 T10 TP7 TP8 "
    "P7 P5 P3 P1 Pz P2 P4 P6 P8 PO7 PO3 POz PO4 PO8 O1 Oz O2 Iz"
).split()
COMPETITION_PAUSE_S = 2.5  # between characters; Competition III leaves it out of the file
EPFL_RATE_HZ = 2048.0
EPFL_LEAD_S = 0.4
EPFL_FLASH_S = 0.1

_VARIABLES = re.compile(
    r"[sS]ignal|Stimulus(Code|Type)|Flashing|data|events|stimuli|target|fs|y|trig|s\d+|EEG|nbchan"
)


def read(path: Path, options: ReadOptions) -> Recording | list[Recording]:
    names = check_structure(path, _VARIABLES)
    if names & {"EEG", "nbchan"}:
        return eeglab.read(path, options)
    with parsed_by("SciPy"):
        variables = io.loadmat(path, variable_names=names) if names else {}
    structs = {name: variables[name] for name in sorted(names) if variables[name].dtype.names}
    names = {name for name in names if variables[name].dtype.kind in "biuf"}
    if "StimulusCode" in names and names & {"signal", "Signal"}:
        return _competition({name: variables[name] for name in names}, options)
    if names >= {"data", "events", "stimuli"}:
        return _epfl({name: variables[name] for name in names}, options)
    if names >= {"fs", "y", "trig"}:
        return bnci.gtec(variables, options)
    if runs := bnci.santa_lucia(variables.get("data"), options) or bnci.guger(structs, options):
        return runs
    raise RecordingError(
        "it is a MATLAB file, but not of BCI Competition II or III, EPFL, BNCI, g.tec or EEGLAB"
    )


def _competition(variables: Mapping[str, Array], options: ReadOptions) -> Recording:
    # Competition II has one run, (samples, channels); III has (characters, samples, channels).
    warn_of_idle(options, ["rate_hz"], "the competitions' rate is known")
    signal = variables["Signal"] if "Signal" in variables else variables["signal"][None]
    pieces, length, channels = signal.shape
    states = {
        name: variables[name].reshape(pieces * length).astype(int)
        for name in ("StimulusCode", "StimulusType", "Flashing")
        if name in variables
    }
    names = COMPETITION_CHANNELS if channels == len(COMPETITION_CHANNELS) else [""] * channels
    signals = [Signal(name, "converter units") for name in names]
    info, gains = options.montage.apply("BCI Competition", COMPETITION_RATE_HZ, signals)
    numbers = np.arange(pieces * length)
    stamps_s = numbers / COMPETITION_RATE_HZ + numbers // length * COMPETITION_PAUSE_S

    matrix = Matrix.of_size(6, 6)
    codes = states["StimulusCode"] * states.get("Flashing", 1)
    cells = row_column_codes(matrix, rows_first=False)
    flashes = flashes_from_states(stamps_s, codes, states.get("StimulusType"), cells)
    samples = signal.astype(np.float32, order="C").reshape(-1, channels) * gains
    trials = group_into_trials(flashes, matrix)
    return Recording(info, samples, stamps_s, trials=trials, pauses_left_out=pieces > 1)


def _epfl(variables: Mapping[str, Array], options: ReadOptions) -> Recording:
    warn_of_idle(options, ["rate_hz"], "EPFL's rate is known")
    data = variables["data"]
    if len(data) != len(BIOSEMI_32) + 2:
        raise RecordingError(f"it has {len(data)} channels, where EPFL's files have 34")
    signals = [*map(Signal, BIOSEMI_32), Signal("MA1", kind="aux"), Signal("MA2", kind="aux")]
    montage = options.montage.with_reference("MA1", "MA2")
    info, gains = montage.apply("EPFL", EPFL_RATE_HZ, signals)
    length = np.flatnonzero(data.any(axis=0)).max(initial=-1) + 1
    samples = data[:, :length].T.astype(np.float32, order="C") * gains

    times_s = [
        86400 * date(int(year), int(month), int(day)).toordinal()
        + 3600 * hour
        + 60 * minute
        + second
        for year, month, day, hour, minute, second in variables["events"].tolist()
    ]
    pictures = variables["stimuli"].ravel().astype(int).tolist()
    target = int(variables["target"].item()) if "target" in variables else None
    if not set(pictures) <= set(range(1, 7)) or not all(map(math.isfinite, times_s)):
        raise RecordingError("its stimuli are not the six pictures of EPFL's display")
    flashes = tuple(
        Flash(
            time_s - times_s[0] + EPFL_LEAD_S,
            EPFL_FLASH_S,
            (picture - 1,),
            None if target is None else picture == target,
        )
        for time_s, picture in zip(times_s, pictures, strict=False)
    )
    trial = Trial(flashes, Matrix.of_size(3, 2))
    return Recording(info, samples, np.arange(length) / EPFL_RATE_HZ, trials=(trial,))

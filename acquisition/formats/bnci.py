"""The variables of BNCI Horizon's P300 sets, and of g.tec's own recordings."""

import logging
import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from acquisition.errors import RecordingError
from acquisition.formats.codes import flashes_from_states, group_into_trials, row_column_codes
from acquisition.formats.options import ReadOptions, warn_of_idle
from acquisition.montage import Signal
from acquisition.recording import Marker, Matrix, Recording
from acquisition.stream import Array, check_limits

log = logging.getLogger(__name__)

RATE_HZ = 256.0
CLASSIC = Matrix.of_size(6, 6)
# Set 2014-009, which is known by these, is stored in tenths of a microvolt.
TENTHS = "Fz Cz Pz Oz P3 P4 PO7 PO8 F3 F4 FCz C3 C4 CP3 CPz CP4".split()


def gtec(variables: Mapping[str, Array], options: ReadOptions) -> Recording:
    """In `trig`, 1 is a target and -1 a non-target, unless it has other values too."""
    warn_of_idle(options, ["rate_hz"], "the file states its rate")
    rate_hz = float(_numbers(variables["fs"], "fs", 1)[0])
    recording = _samples(variables["y"], "g.tec", rate_hz, [], options)
    codes = _numbers(variables["trig"], "trig", len(recording.samples))
    names = {1: "target", -1: "nontarget"} if np.isin(codes, [-1, 0, 1]).all() else {}
    rows = np.flatnonzero((np.diff(codes, prepend=0) != 0) & (codes != 0))
    texts = [names.get(code, f"{code:g}") for code in codes[rows].tolist()]
    return recording.with_markers(map(Marker, recording.stamps_s[rows].tolist(), texts))


def guger(structs: Mapping[str, Array], options: ReadOptions) -> list[Recording]:
    """Set 2015-003: in each run the time, the EEG, the flash's code, and whether it is a target."""
    runs = []
    for struct in (struct.flat[0] for struct in structs.values() if struct.size == 1):
        for name in filter(struct.dtype.names.__contains__, ("train", "test")):
            if (rows := np.asarray(struct[name])).ndim != 2 or len(rows) != 11:
                raise RecordingError(f"its run {name} does not have the 11 rows of BNCI 2015-003")
            recording = _samples(rows[1:9].T, "BNCI", options.rate_hz or RATE_HZ, [], options)
            codes, targets = (_numbers(row, name, len(row)) for row in rows[9:])
            cells = row_column_codes(CLASSIC, rows_first=False)
            if codes.max(initial=0) > len(cells):
                log.warning("Its keys flash singly, and are taken to be counted along the rows.")
                cells = {cell + 1: (cell,) for cell in range(36)}
            runs.append(_with_flashes(recording, codes, targets > 0, cells))
    return runs


def santa_lucia(data: Array | None, options: ReadOptions) -> list[Recording]:
    """Sets 2014-008 and 2014-009: a struct for each run, in an array or in cells."""
    runs = [] if data is None or data.dtype.kind not in "OV" else list(data.flat)
    runs = [run.flat[0] if isinstance(run, np.ndarray) and run.size == 1 else run for run in runs]
    fields = [getattr(getattr(run, "dtype", None), "names", None) or () for run in runs]
    if not all({"X", "y", "y_stim"} <= set(names) for names in fields):
        return []
    return [
        _lucia_run({name: run[name] for name in names}, options)
        for run, names in zip(runs, fields, strict=True)
    ]


def _lucia_run(run: Mapping[str, Any], options: ReadOptions) -> Recording:
    names = _words(run.get("channels", run.get("channelNames", [])))
    stated = [float(_numbers(run[name], name, 1)[0]) for name in ("fs", "Fs") if name in run]
    if not (rate_hz := options.rate_hz or [*stated, RATE_HZ * ("channels" in run)][0]):
        raise RecordingError("it is laid out like BNCI 2014-008, but gives no rate: set --rate")
    signals = [Signal(name, "-7" if names == TENTHS else "") for name in names]
    recording = _samples(run["X"], "BNCI", rate_hz, signals, options)
    codes, labels = (_numbers(run[name], name, len(recording.samples)) for name in ("y_stim", "y"))
    starts = _numbers(run.get("trial", []), "trial", None)
    flashes = np.count_nonzero(np.diff(codes, prepend=0)) / 2
    starts_s = (starts - 1.5) / rate_hz if 12 * len(starts) <= flashes + 1 else np.empty(0)
    cells = _lines(_words(run.get("classes_stim", [])))
    return _with_flashes(recording, codes, labels == 2, cells, list(starts_s))


def _lines(names: list[str]) -> dict[int, tuple[int, ...]]:
    """Its codes are called "Row1" to "Col6"."""
    lines = [re.fullmatch(r"(row|col)\D*([1-6])", name, re.IGNORECASE) for name in names]
    cells = row_column_codes(CLASSIC, rows_first=True)
    numbers = [int(line[2]) + 6 * (line[1].lower() == "col") for line in lines if line]
    if sorted(numbers) != list(cells):
        log.warning("It does not say whether rows or columns come first. Rows are taken to.")
        return cells
    return {code: cells[number] for code, number in enumerate(numbers, start=1)}


def _words(cells: Any) -> list[str]:
    return ["".join(map(str, np.ravel(cell))).strip() for cell in np.ravel(cells)]


def _numbers(values: Any, name: str, count: int | None) -> Array:
    numbers = np.ravel(values)
    if numbers.dtype.kind not in "biuf" or count not in (None, len(numbers)):
        raise RecordingError(f"its {name} does not have the numbers that belong there")
    return np.asarray(np.nan_to_num(numbers.astype(float)).clip(-1e15, 1e15))


def _samples(
    values: Array, name: str, rate_hz: float, signals: Sequence[Signal], options: ReadOptions
) -> Recording:
    if np.ndim(values) != 2 or values.dtype.kind not in "iuf":
        raise RecordingError("its samples are not a table of numbers")
    check_limits(values.shape[1], rate_hz, len(values))
    if len(signals) not in (0, values.shape[1]):
        raise RecordingError(f"it names {len(signals)} channels, and has {values.shape[1]}")
    info, gains = options.montage.apply(name, rate_hz, signals or [Signal("")] * values.shape[1])
    samples = values.astype(np.float32, order="C") * gains
    return Recording(info, samples, np.arange(len(samples)) / rate_hz)


def _with_flashes(
    recording: Recording,
    codes: Array,
    targets: Array,
    cells: Mapping[int, tuple[int, ...]],
    starts_s: Sequence[float] = (),
) -> Recording:
    flashes = flashes_from_states(recording.stamps_s, codes, targets, cells)
    return replace(recording, trials=group_into_trials(flashes, CLASSIC, starts_s))

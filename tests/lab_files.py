"""Writes a simulated recording as other programs would have saved it."""

import edfio
import numpy as np
from scipy import io

from acquisition.formats.codes import row_column_codes
from acquisition.recording import Matrix


def states(recording, *, rows_first=True):
    """BCI2000's StimulusCode and StimulusType for each sample."""
    lines = row_column_codes(Matrix.of_size(6, 6), rows_first=rows_first)
    numbers = {cells: code for code, cells in lines.items()}
    codes, targets = np.zeros((2, len(recording.samples)), int)
    for flash in recording.flashes:
        start = round(flash.onset_s * recording.info.rate_hz)
        codes[start : start + 16], targets[start : start + 16] = numbers[flash.cells], flash.target
    return codes, targets


def bci2000(samples, codes, targets, *, kind="float32", menus=None, selected=None):
    """Each of the `menus` is a list of rows of keys."""
    count, gain = samples.shape[1], "0.5muV"
    menus = menus or [np.reshape(Matrix.of_size(6, 6).labels, (6, 6))]
    rows, columns = (" ".join(str(np.shape(menu)[axis]) for menu in menus) for axis in (0, 1))
    tables = [f"{np.size(m)} 5 " + " ".join(f"{c} {c} 1 % %" for c in np.ravel(m)) for m in menus]
    nested = f"{len(menus)} 1 " + " ".join(f"{{ matrix {table} }}" for table in tables)
    header = "\r\n".join(
        [
            f"BCI2000V= 1.1 HeaderLen= ###### SourceCh= {count} StatevectorLen= 2 "
            f"DataFormat= {kind}",
            "[ State Vector Definition ] ",
            "StimulusCode 8 0 0 0",
            "StimulusType 1 0 1 3",
            *(["SelectedTarget 4 0 1 4"] if selected is not None else []),
            "[ Parameter Definition ] ",
            "Source float SamplingRate= 256Hz % % %",
            f"Source floatlist SourceChGain= {count} {' '.join([gain] * count)} % % %",
            "Source floatlist SourceChOffset= 1 auto % % %",
            f"Application intlist NumMatrixRows= {len(menus)} {rows} % % %",
            f"Application intlist NumMatrixColumns= {len(menus)} {columns} % % %",
            f"Application matrix TargetDefinitions= {nested if menus[1:] else tables[0]} % % %",
            "\r\n",
        ]
    )
    frames = np.zeros(len(samples), [("signal", kind, (count,)), ("states", "u1", (2,))])
    frames["signal"], frames["states"] = (
        (2 * samples).round(),
        np.column_stack([codes, targets << 3 | (0 if selected is None else selected << 4)]),
    )
    return header.replace("######", f"{len(header):6d}").encode() + frames.tobytes()


def competition(path, recording, *, third=False):
    codes, targets = states(recording, rows_first=False)
    variables = {"StimulusCode": codes, "StimulusType": targets, "Flashing": 1.0 * (codes > 0)}
    signal = {"Signal": recording.samples[None]} if third else {"signal": recording.samples}
    io.savemat(path, variables | signal, do_compression=third)


def table(rows=600, header="timestamps,TP9,AF7,Right AUX,Marker"):
    """Lines like Muse's, with a target at every 200th row and a non-target at other 50ths."""
    values = 50 * np.random.default_rng(0).standard_normal((rows, 3))
    markers = [0 if n % 50 != 25 else 2 if n % 200 == 25 else 1 for n in range(rows)]
    body = [
        f"{3868 + n / 256:.3f},{a:.3f},{b:.3f},{c:.3f},{marker}"
        for n, ((a, b, c), marker) in enumerate(zip(values, markers, strict=True))
    ]
    return "\n".join([header, *body, ""])


def santa_lucia(recording):
    """A run of BNCI 2014-008."""
    codes, targets = states(recording)
    lines = [f"{kind}{n}" for kind in ("Row", "Col") for n in range(1, 7)]
    starts = [round(trial.flashes[0].onset_s * 256) + 1 for trial in recording.trials]
    return {
        "X": recording.samples,
        "y": (codes > 0) + targets,
        "y_stim": codes,
        "trial": starts,
        "channels": np.array(recording.info.channels, object),
        "classes_stim": np.array(lines, object),
    }


def guger(recording):
    """A run of BNCI 2015-003."""
    samples = np.resize(recording.samples.T, (8, len(recording.samples)))
    return np.vstack([recording.stamps_s, samples, *states(recording, rows_first=False)])


def bigp3(path, recording):
    rate_hz, matrix = round(recording.info.rate_hz), recording.trials[0].matrix
    count = len(recording.samples) // rate_hz * rate_hz + rate_hz
    keys, (begin, target, phase) = np.zeros((len(matrix.labels), count)), np.zeros((3, count))
    for trial in recording.trials:
        rows = [round(flash.onset_s * rate_hz) for flash in trial.flashes]
        phase[rows[0] : rows[-1] + 32] = 2
        for row, flash in zip(rows, trial.flashes, strict=True):
            begin[row : row + 16], target[row : row + 16] = 1, bool(flash.target)
            keys[list(flash.cells), row : row + 16] = 1
    eeg = np.pad(recording.samples.T, [(0, 0), (0, count - len(recording.samples))], "edge")
    signals = [
        edfio.EdfSignal(values.astype(float), rate_hz, label=f"EEG_{name}", physical_dimension="uV")
        for name, values in zip(recording.info.channels, eeg, strict=True)
    ]
    named = {"StimulusBegin": begin, "StimulusType": target, "PhaseInSequence": phase}
    for cell, label in enumerate(matrix.labels):
        row, column = divmod(cell, matrix.columns)
        named[f"{label}_{row + 1}_{column + 1}"] = keys[cell]
    ranges = {"physical_range": (0, 3), "digital_range": (0, 3), "physical_dimension": "bool"}
    signals += [edfio.EdfSignal(own, rate_hz, label=name, **ranges) for name, own in named.items()]
    edfio.Edf(signals).write(path)

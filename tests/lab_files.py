"""Writes a simulated recording as other programs would have saved it."""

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


def bci2000(samples, codes, targets, *, kind="float32", rows=6, columns=6, gain="0.5muV"):
    count = samples.shape[1]
    cells = " ".join(f"{c} {c} 1 % %" for c in Matrix.of_size(6, 6).labels[: rows * columns])
    header = "\r\n".join(
        [
            f"BCI2000V= 1.1 HeaderLen= ###### SourceCh= {count} StatevectorLen= 2 "
            f"DataFormat= {kind}",
            "[ State Vector Definition ] ",
            "StimulusCode 8 0 0 0",
            "StimulusType 1 0 1 3",
            "[ Parameter Definition ] ",
            "Source float SamplingRate= 256Hz % % %",
            f"Source floatlist SourceChGain= {count} {' '.join([gain] * count)} % % %",
            "Source floatlist SourceChOffset= 1 auto % % %",
            f"Application intlist NumMatrixRows= 1 {rows} % % %",
            f"Application intlist NumMatrixColumns= 1 {columns} % % %",
            f"Application matrix TargetDefinitions= {rows * columns} 5 {cells} % % %",
            "\r\n",
        ]
    )
    frames = np.zeros(len(samples), [("signal", kind, (count,)), ("states", "u1", (2,))])
    frames["signal"], frames["states"] = (
        (2 * samples).round(),
        np.column_stack([codes, targets << 3]),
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

"""BCI2000's .dat files, versions 1.0 and 1.1.

bci2000tools parses the parameters. The samples are read here, in blocks, because its reader takes
int32 for eight bytes on Linux and macOS and trusts every size in the header.
"""

import logging
import re
from pathlib import Path
from typing import Any

import numpy as np
from BCI2000Tools import FileReader

from acquisition.errors import RecordingError, parsed_by, stated_number
from acquisition.formats.bci2000_menus import trials_through_menus
from acquisition.formats.codes import (
    MAX_CELLS,
)
from acquisition.formats.options import ReadOptions
from acquisition.montage import Signal
from acquisition.recording import Matrix, Recording
from acquisition.stream import Array, check_limits

log = logging.getLogger(__name__)

_TYPES = {"int16": "<i2", "int32": "<i4", "float32": "<f4"}
_MAX_HEADER = 2**24
_BLOCK = 2**16


class _Header:
    def __init__(self, path: Path) -> None:
        with path.open("rb") as file:
            first = dict(re.findall(r"(\w+)= *(\S+)", file.readline(256).decode("latin-1")))
            self.length = stated_number(first.get("HeaderLen", ""), "its header's length", int)
            if not 0 < self.length <= min(path.stat().st_size, _MAX_HEADER):
                raise RecordingError("it is cut off inside its header")
            file.seek(0)
            raw = file.read(self.length)
        self.channels = stated_number(first.get("SourceCh", ""), "its number of channels", int)
        state_bytes = first.get("StatevectorLen") or first.get("StateVectorLength", "")
        self.state_bytes = stated_number(state_bytes, "its state vector's length", int)
        self.sample_type = _TYPES.get(first.get("DataFormat", "int16"))
        states, _, parameters = raw.decode("latin-1").partition("[ Parameter Definition ]")
        if not (self.sample_type and parameters and 0 <= self.state_bytes < _MAX_HEADER):
            raise RecordingError("it is damaged: its header does not describe its samples")
        with parsed_by("bci2000tools"):
            self.states = {
                state["name"]: state
                for line in states.split("\n")[2:]
                if line.strip() and (state := FileReader.ParseState(line))
            }
        lines = [re.split(r"[ \t\r]+", line.strip()) for line in parameters.split("\n")]
        self._parameters = {words[2].rstrip("="): words for words in lines if len(words) > 3}

    def get(self, name: str, default: Any = None) -> Any:
        """A parameter as text: a string, a list or a list of rows."""
        if (words := self._parameters.get(name)) is None:
            return default
        kind = next((kind for kind in ("matrix", "list") if words[1].endswith(kind)), "string")
        sizes = {"matrix": words[3:5], "list": words[3:4], "string": []}[kind]
        _check_sizes(name, sizes, len(words))
        if kind != "string" and words[3] == "auto":
            return default
        return _parsed(kind, name, " ".join(words[3:]))

    def matrices(self, name: str) -> list[list[list[str]]]:
        """The matrices that are nested in a parameter, or else itself."""
        _, *nested = " ".join(self._parameters.get(name, [])).split("{ matrix ")
        for values in map(str.split, nested):
            _check_sizes(name, values[:2], len(values))
        return [_parsed("matrix", name, text) for text in nested] or [self.get(name, [])]

    def per_channel(self, name: str, default: str) -> list[str]:
        values = [*self.get(name, []), *[default] * self.channels][: self.channels]
        return [default if value == "auto" else value for value in values]


def _check_sizes(name: str, sizes: list[str], words: int) -> None:
    if any(size.isdecimal() and int(size) > max(words, 99) for size in sizes):
        raise RecordingError(f"its parameter {name} claims more values than it holds")


def _parsed(kind: str, name: str, values: str) -> Any:
    with parsed_by("bci2000tools"):
        return FileReader.ParseParam(f"- {kind} {name}= {values}")["val"]


def read(path: Path, options: ReadOptions) -> Recording:
    header = _Header(path)
    rate, prefix = _quantity(header.get("SamplingRate", "0"))
    rate_hz = rate * (1000 if prefix.lower() == "khz" else 1)
    check_limits(header.channels, rate_hz)
    gains = [_quantity(gain) for gain in header.per_channel("SourceChGain", "1units")]
    signals = [
        Signal(name, unit)
        for name, (_, unit) in zip(header.per_channel("ChannelNames", ""), gains, strict=True)
    ]
    info, _ = options.montage.apply("BCI2000", rate_hz, signals)
    factors = [gain * (options.montage.microvolts_per(unit) or 1) for gain, unit in gains]
    offsets = [_quantity(offset)[0] for offset in header.per_channel("SourceChOffset", "0")]

    samples, states = _read_frames(path, header, rate_hz)
    samples -= np.array(offsets, np.float32)
    samples *= np.array(factors, np.float32)
    stamps_s = np.arange(len(samples)) / rate_hz
    if "StimulusCode" not in states:
        return Recording(info, samples, stamps_s)
    # Where the code outlasts the flash, another state tells one flash from the next.
    states["StimulusCode"] *= states.get("Flashing", 1)
    first = stated_number(str(header.get("FirstActiveMenu", "1")), "its first menu", int)
    trials = trials_through_menus(stamps_s, states, _menus(header), first)
    return Recording(info, samples, stamps_s, trials=trials)


def _quantity(text: str) -> tuple[float, str]:
    if not (parts := re.fullmatch(r"([-+]?[\d.]+(?:[eE][-+]?\d+)?)(\D*)", text)):
        raise RecordingError(f"its header has {text!r} where a number belongs")
    return stated_number(parts[1], "a parameter"), parts[2]


def _read_frames(path: Path, header: _Header, rate_hz: float) -> tuple[Array, dict[str, Array]]:
    frame = np.dtype(
        [
            ("signal", header.sample_type, (header.channels,)),
            ("states", "u1", (header.state_bytes,)),
        ]
    )
    count, rest = divmod(path.stat().st_size - header.length, frame.itemsize)
    check_limits(header.channels, rate_hz, count)
    if rest:
        log.warning("%s is cut off; its first %d samples are read", path.name, count)
    samples = np.empty((count, header.channels), np.float32)
    wanted = {"StimulusCode", "StimulusType", "PhaseInSequence", "Flashing", "SelectedTarget"}
    wanted &= set(header.states)
    states = {name: np.empty(count, np.int32) for name in wanted}
    with path.open("rb") as file:
        file.seek(header.length)
        for start in range(0, count, _BLOCK):
            frames = np.fromfile(file, frame, min(_BLOCK, count - start))
            samples[start : start + _BLOCK] = frames["signal"]
            for name, values in states.items():
                values[start : start + _BLOCK] = _state(frames["states"], header.states[name])
    return samples, states


def _state(vectors: Array, definition: dict[str, int]) -> Array:
    first, bit, length = definition["bytePos"], definition["bitPos"], definition["length"]
    if not (0 < length <= 32 and 0 <= bit < 8 and first * 8 + bit + length <= vectors.shape[1] * 8):
        raise RecordingError(f"its state {definition['name']} lies outside the state vector")
    bits = np.unpackbits(vectors[:, first : first + 5], axis=1, bitorder="little")
    return np.asarray(bits[:, bit : bit + length] @ (1 << np.arange(length)))


def _menus(header: _Header) -> list[Matrix]:
    sizes = [header.get(name) for name in ("NumMatrixRows", "NumMatrixColumns")]
    if not all(sizes):
        return []
    rows, columns = (
        [stated_number(n, "its matrix's size", int) for n in ([s] if isinstance(s, str) else s)]
        for s in sizes
    )
    definitions = header.matrices("TargetDefinitions")
    return [_matrix(*menu) for menu in zip(rows, columns, definitions, strict=False)]


def _matrix(rows: int, columns: int, targets: list[list[str]]) -> Matrix:
    if min(rows, columns) < 1 or rows * columns > MAX_CELLS:
        raise RecordingError(f"its matrix is {rows} by {columns}; the limit is {MAX_CELLS} cells")
    if len(targets := targets[: rows * columns]) < rows * columns or not all(targets):
        return Matrix.of_size(rows, columns)
    return Matrix(columns, tuple(row[0] for row in targets), tuple(row[:2][-1] for row in targets))

"""A person's model, and its file: JSON and arrays in a zip, with nothing that runs as code."""

import hashlib
import io
import json
import os
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, BinaryIO

import msgspec
import numpy as np

from processing.base import Array, EpochEstimator, ProcessingError
from processing.decoder import Decoder
from processing.epochs import EpochSpec
from processing.wavelets.windows import SemblanceWindow

FORMAT_VERSION = 1
MAX_BYTES = 2**29
MAX_HEADER_BYTES = 2**22
MAX_CHANNELS = 1024
_HEADER = "model.json"


class ModelCrashError(ProcessingError):
    """Our own reader failed in a way that we did not foresee."""


@dataclass(frozen=True)
class Description:
    """How a model was made, and how well it did on held-out characters.

    Attributes
    ----------
    amplifier, channels, reference, rate_hz
        The amplifier that it was calibrated with.
    stimuli
        The flashes that it was calibrated with, as far as they are known.
    figures
        The cross-validated AUC, the verdict and the like.
    """

    method: str
    channels: tuple[str, ...]
    rate_hz: float
    epochs: EpochSpec
    reference: tuple[str, ...] = ()
    stimuli: dict[str, Any] = field(default_factory=dict)
    figures: dict[str, Any] = field(default_factory=dict)
    amplifier: str = ""


@dataclass(frozen=True, eq=False)
class Memory:
    """Labelled input of the classifier, kept so that it can be refitted with more."""

    features: Array
    target: Array
    character: Array


@dataclass(frozen=True, eq=False)
class Model:
    description: Description
    decoder: Decoder
    memory: Memory | None = None

    @property
    def window_ms(self) -> tuple[float, float]:
        """The part of an epoch that the classifier sees."""
        windows = [
            step.window_ms for step in self.decoder.steps if isinstance(step, SemblanceWindow)
        ]
        return windows[0] if windows else (0.0, 1000 * self.description.epochs.length_s)

    @property
    def fingerprint(self) -> str:
        """Tells one calibration from another: no two end in exactly the same line."""
        return hashlib.sha256(repr((self.decoder.slope, self.decoder.offset)).encode()).hexdigest()

    def to_bytes(self) -> bytes:
        arrays: dict[str, Array] = {}
        header = {
            "format": FORMAT_VERSION,
            "description": msgspec.to_builtins(self.description),
            "window_ms": self.window_ms,
            "decoder": _pack(vars(self.decoder), arrays),
            "memory": self.memory and _pack(vars(self.memory), arrays),
        }
        buffer = io.BytesIO()
        with zipfile.ZipFile(buffer, "w") as archive:
            archive.writestr(_HEADER, json.dumps(header, indent=1))
            for name, array in arrays.items():
                with archive.open(name, "w") as member:
                    np.save(member, array, allow_pickle=False)
        return buffer.getvalue()

    @classmethod
    def from_file(cls, file: BinaryIO) -> "Model":
        try:
            with _refusing():
                archive = zipfile.ZipFile(file)
            with archive, np.errstate(all="ignore"):
                return _read(archive, file.seek(0, os.SEEK_END))
        except ProcessingError:
            raise
        except Exception as error:
            raise ModelCrashError(
                f"it is damaged in a way that our reader did not expect ({error!r})"[:200]
            ) from error


def load_model(path: str | os.PathLike[str]) -> Model:
    """Read a model file, or raise `ProcessingError` with its name and what is wrong."""
    try:
        with Path(path).open("rb") as file:
            return Model.from_file(file)
    except OSError as error:
        raise ProcessingError(f"{path}: {error.strerror}") from error
    except ProcessingError as error:
        raise type(error)(f"{path}: {error}") from error


@contextmanager
def _refusing() -> Iterator[None]:
    """Around the parsers of zip and JSON, which may refuse a damaged file with any error."""
    try:
        yield
    except Exception as error:
        raise ProcessingError(f"it is damaged, or not a model ({error})"[:200]) from error


def _read(archive: zipfile.ZipFile, size: int) -> Model:
    claimed = sum(member.file_size for member in archive.infolist())
    with _refusing():
        header_bytes = archive.getinfo(_HEADER).file_size
    if claimed > min(MAX_BYTES, 50 * size) or header_bytes > MAX_HEADER_BYTES:
        raise ProcessingError(f"it claims to unpack to {claimed} bytes, more than a model holds")
    text = _member(archive, _HEADER)
    with _refusing():
        header = json.loads(text)
    if header["format"] > FORMAT_VERSION:
        raise ProcessingError(
            f"it was made by a newer version of the speller (format {header['format']}): "
            "please upgrade"
        )
    description = msgspec.convert(header["description"], Description)
    unpack = _Unpacker(archive)
    parts = unpack(header["decoder"])
    decoder = Decoder(**{**parts, "steps": tuple(parts["steps"])})
    memory = header["memory"] and Memory(**unpack(header["memory"]))

    # Whatever does not fit together fails now, and not in the middle of a sentence.
    if len(description.channels) > MAX_CHANNELS:
        raise ProcessingError(f"it has more than {MAX_CHANNELS} channels")
    shape = (1, len(description.channels), len(description.epochs.times_s))
    gains = np.where(decoder.guard.used_, decoder.guard.gains_, 1)
    trial = np.random.default_rng(0).standard_normal(shape) / gains[:, None]
    if not np.isfinite(decoder.score(trial.astype(np.float32))).all():
        raise ProcessingError("it is damaged: it gives no score")
    return Model(description, decoder, memory)


def _member(archive: zipfile.ZipFile, name: str) -> bytes:
    # `archive.read` would unpack more than the size claimed.
    with _refusing(), archive.open(name) as member:
        return member.read(archive.getinfo(name).file_size)


def _pack(value: Any, arrays: dict[str, Array]) -> Any:
    match value:
        case np.ndarray():
            name = f"arrays/{len(arrays)}.npy"
            arrays[name] = value.copy(order="C")
            return {"array": name}
        case EpochEstimator():
            fitted = {name: part for name, part in vars(value).items() if name.endswith("_")}
            return {
                "estimator": type(value).__name__,
                "parameters": _pack(value.get_params(deep=False), arrays),
                "fitted": _pack(fitted, arrays),
            }
        case dict():
            return {name: _pack(part, arrays) for name, part in value.items()}
        case list() | tuple():
            return [_pack(part, arrays) for part in value]
        case np.generic():
            return value.item()
        case None | bool() | int() | float() | str():
            return value
    raise ProcessingError(f"a {type(value).__name__} cannot be stored in a model")


class _Unpacker:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive = archive
        self._arrays: dict[str, Array] = {}

    def __call__(self, value: Any) -> Any:
        match value:
            case {"array": name}:
                if name not in self._arrays:
                    self._arrays[name] = self._array(_member(self._archive, name))
                return self._arrays[name]
            case {"estimator": name, "parameters": parameters, "fitted": fitted}:
                if name not in EpochEstimator.storable:
                    raise ProcessingError(f"it needs {name}: import the code that defines it")
                estimator = EpochEstimator.storable[name](**self(parameters))
                for attribute, part in fitted.items():
                    if attribute.endswith("_") and not attribute.startswith("_"):
                        setattr(estimator, attribute, self(part))
                return estimator
            case dict():
                return {name: self(part) for name, part in value.items()}
            case list():
                return [self(part) for part in value]
        return value

    @staticmethod
    def _array(data: bytes) -> Array:
        """Like `np.load`, which would allocate whatever shape the header claims."""
        file = io.BytesIO(data)
        np.lib.format.read_magic(file)
        shape, _, dtype = np.lib.format.read_array_header_1_0(file)
        return np.frombuffer(data, dtype, offset=file.tell()).reshape(shape).copy()

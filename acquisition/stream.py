"""The description of a stream of samples, and a piece of one."""

from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from acquisition.errors import AcquisitionError

Array = NDArray[Any]

MAX_CHANNELS = 1024
MAX_RATE_HZ = 100_000
MAX_VALUES = 2**31  # channels times samples of one recording: 8 GB in memory


def check_limits(channels: int, rate_hz: float, samples: int = 0) -> None:
    """Refuse sizes beyond what we support, before anything is allocated for them."""
    if not 1 <= channels <= MAX_CHANNELS:
        raise AcquisitionError(f"it has {channels} channels; 1 to {MAX_CHANNELS} are supported")
    if not 1 <= rate_hz <= MAX_RATE_HZ:
        raise AcquisitionError(f"its rate is {rate_hz:g} Hz; 1 to {MAX_RATE_HZ} Hz are supported")
    if channels * samples > MAX_VALUES:
        raise AcquisitionError(
            f"it claims {samples} samples of {channels} channels; the limit is {MAX_VALUES} values"
        )


@dataclass(frozen=True)
class StreamInfo:
    """What an amplifier or a recording delivers.

    Attributes
    ----------
    name
        What the amplifier calls itself.
    rate_hz
        The nominal sampling rate.
    channels
        The name of every column, triggers and auxiliary inputs included.
    eeg
        The columns that are decoded.
    reference
        The columns whose mean is subtracted from the EEG; none if the hardware has done that.
    in_microvolts
        False where the size of a unit is unknown.
    counter
        The column in which the amplifier counts its packets, if it has one.
    """

    name: str
    rate_hz: float
    channels: tuple[str, ...]
    eeg: tuple[int, ...]
    reference: tuple[int, ...] = ()
    in_microvolts: bool = True
    counter: int | None = None

    def __post_init__(self) -> None:
        check_limits(len(self.channels), self.rate_hz)
        if not self.eeg or not all(0 <= c < len(self.channels) for c in self.eeg + self.reference):
            raise AcquisitionError("it has no EEG channels")
        if not 0 <= (self.counter or 0) < len(self.channels):
            raise AcquisitionError("its counter is none of its channels")

    @property
    def eeg_channels(self) -> tuple[str, ...]:
        return tuple(self.channels[column] for column in self.eeg)

    @property
    def reference_channels(self) -> tuple[str, ...]:
        return tuple(self.channels[column] for column in self.reference)


class Chunk(NamedTuple):
    """Raw samples `(n_samples, n_channels)` in microvolts, with the source's stamp for each."""

    samples: Array
    stamps_s: Array

    @classmethod
    def empty(cls, channels: int) -> "Chunk":
        return cls(np.empty((0, channels), np.float32), np.empty(0))

"""The last seconds of EEG, for the traces and the signal quality."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from acquisition import Chunk, StreamInfo
from acquisition.conditioner import Eeg
from processing import Band
from processing.base import Array
from processing.filter import CausalFilter
from processing.quality import TYPICAL_UV, Quality, amplitudes, assess, unit_advice

WINDOW_S = 5.0
REPORT_S = 0.25


@dataclass(frozen=True, eq=False)
class SignalReport:
    """`traces` is `(n_samples, n_channels)`, filtered, over the last `WINDOW_S`."""

    channels: tuple[str, ...]
    quality: list[Quality]
    amplitudes_uv: Array
    traces: Array
    rate_hz: float
    unit_advice: str

    def dead_among(self, columns: Sequence[int]) -> list[str]:
        still = (Quality.FLAT, Quality.RAILED)
        return [self.channels[column] for column in columns if self.quality[column] in still]

    @property
    def advice(self) -> list[str]:
        """One line for each kind of fault, naming the electrodes that have it."""
        if self.unit_advice:
            return [self.unit_advice]
        named = list(zip(self.channels, self.quality, strict=True))
        return [
            f"{', '.join(name for name, quality in named if quality == fault)}: {fault.value}"
            for fault in Quality
            if fault != Quality.GOOD and fault in self.quality
        ]


class Monitor:
    """Keeps what it is given cheaply, and does the work only when it is asked for a report."""

    def __init__(self, info: StreamInfo, rate_hz: float) -> None:
        self._info = info
        self._rate_hz = rate_hz
        self._length = round(WINDOW_S * rate_hz)
        self._filter = CausalFilter(Band(), rate_hz)
        self._unmeasured = self._length
        self._new: list[Eeg] = []
        self._samples = self._traces = np.empty((0, len(info.eeg)))
        self._levels_uv = np.zeros(len(info.eeg))

    def add(self, raw: Chunk, eeg: Eeg) -> None:
        if len(eeg.times_s):
            self._new.append(eeg)
        if len(raw.samples):
            self._levels_uv = np.nan_to_num(raw.samples[-1, self._info.eeg])

    def report(self) -> SignalReport | None:
        """None if nothing has come since the last report, or less than a second in all."""
        if not self._new:
            return None
        samples, _, dead = map(np.concatenate, zip(*self._new, strict=True))
        self._new.clear()
        self._samples = np.vstack([self._samples, samples])[-self._length :]
        self._traces = np.vstack([self._traces, self._filter.process(samples)])[-self._length :]
        if len(self._samples) < max(8, self._rate_hz):
            return None
        self._unmeasured += len(samples)
        if self._unmeasured >= self._rate_hz:  # the spectrum is the dearest part: once a second
            self._amplitudes = amplitudes(self._samples[-self._length * 3 // 5 :], self._rate_hz)
            self._unmeasured = 0
        eeg_uv, mains_uv = self._amplitudes
        # Where the unit is unknown, the channels can only be judged against each other.
        scale = 1 if self._info.in_microvolts else TYPICAL_UV / (np.median(eeg_uv) or 1)
        quality = assess(eeg_uv * scale, mains_uv * scale, dead[-1], self._levels_uv)
        advice = unit_advice(eeg_uv * scale)
        return SignalReport(
            self._info.eeg_channels, quality, eeg_uv, self._traces * scale, self._rate_hz, advice
        )

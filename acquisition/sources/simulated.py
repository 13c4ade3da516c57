"""A simulated head: background EEG, and responses to the flashes that it is told of."""

import math
import time
from collections import deque
from collections.abc import Mapping, Sequence
from typing import Annotated

import msgspec
import numpy as np
from scipy import signal

from acquisition.electrodes import PAPERS_MONTAGE, position
from acquisition.errors import SourceError
from acquisition.montage import Montage, Signal
from acquisition.sources.base import POLL_S, Source
from acquisition.stream import Array, Chunk, StreamInfo

BACKGROUND_UV = 11.0
ALPHA_UV = 5.0
MAINS_UV = 3.0
BLINK_UV = 120.0
BLINKS_PER_S = 0.12
P300_UV = 9.8  # makes a single flash about as hard to classify as a real person's
LATENCY_JITTER_S = 0.03
CORNERS_HZ = (0.3, 1.2, 5.0, 20.0, 80.0)  # equal noise under each of these adds up to 1/f
REACTION_S = 0.04  # real time that we allow for a flash to be reported


class _Options(msgspec.Struct, forbid_unknown_fields=True):
    seed: Annotated[int, msgspec.Meta(ge=0)] | None = None
    speed: Annotated[float, msgspec.Meta(gt=0, le=100)] = 1.0
    strength: Annotated[float, msgspec.Meta(ge=0, le=100)] = 1.0


class SimulatedSource(Source):
    """EEG with 1/f noise, alpha, blinks and mains, to which `see` adds a P300.

    Parameters
    ----------
    channels
        10-10 names.
    strength
        The size of the response, relative to a typical person's.
    """

    NAME = "Simulated"

    def __init__(
        self,
        seed: int | None = None,
        *,
        speed: float = 1.0,
        channels: Sequence[str] = PAPERS_MONTAGE,
        rate_hz: float = 256.0,
        strength: float = 1.0,
    ) -> None:
        super().__init__(speed)
        self.info = StreamInfo(self.NAME, rate_hz, tuple(channels), tuple(range(len(channels))))
        self._strength = strength
        self._noise_rng, self._response_rng = np.random.default_rng(seed).spawn(2)
        self._positions = np.array([position(name) or (0.0, 0.0) for name in channels])
        distances = np.linalg.norm(self._positions[:, None] - self._positions, axis=2)
        self._mixing = np.linalg.cholesky(np.exp(-distances / 1.2) + 0.01 * np.eye(len(channels)))
        self._states = np.zeros((len(CORNERS_HZ), 1, len(channels)))
        self._alpha_state = np.zeros(2)
        self._background = np.empty((0, len(channels)))
        self._waves: deque[tuple[float, float, Array]] = deque()  # peak, width, size by channel
        self._gains: Array = np.ones(len(channels))
        self._count = 0
        self._start_s = 0.0

    @classmethod
    def from_options(cls, options: Mapping[str, str], montage: Montage) -> "SimulatedSource":
        try:
            chosen = msgspec.convert(options, _Options, strict=False)
        except msgspec.ValidationError as error:
            raise SourceError(f"the simulator takes seed, speed and strength: {error}") from error
        source = cls(chosen.seed, speed=chosen.speed, strength=chosen.strength)
        signals = [Signal(name) for name in source.info.channels]
        source.info, source._gains = montage.apply(source.info.name, source.info.rate_hz, signals)
        return source

    def open(self) -> StreamInfo:
        self._start_s = self.clock.now_s() - self._count / self.info.rate_hz
        return self.info

    def read(self) -> Chunk:
        time.sleep(POLL_S)
        return self.until(self.clock.now_s() - REACTION_S * self.clock.speed)

    def see(self, onset_s: float, attended: bool) -> None:
        """Respond to a flash: weakly to any, and with an N200 and a P300 to an attended one."""
        self._waves.append((onset_s + 0.11, 0.025, self._around("Oz", 0.4) * 1.5))
        if attended:
            shift_s, size = self._response_rng.normal([0, 1], [LATENCY_JITTER_S, 0.25])
            size *= self._strength * P300_UV
            self._waves.append((onset_s + 0.2 + shift_s / 3, 0.03, self._around("Oz", 0.5) * -size))
            self._waves.append((onset_s + 0.35 + shift_s, 0.07, self._around("CPz", 0.5) * size))

    def until(self, time_s: float) -> Chunk:
        """The samples up to `time_s`. Unopened, time starts at 0 and no clock is consulted."""
        rate_hz = self.info.rate_hz
        count = max(0, math.ceil((time_s - self._start_s) * rate_hz) - self._count)
        while len(self._background) < count:
            self._extend_background()
        samples, self._background = self._background[:count].copy(), self._background[count:]
        stamps_s = self._start_s + (self._count + np.arange(count)) / rate_hz
        self._count += count
        for _ in range(len(self._waves)):
            wave = peak_s, width_s, sizes = self._waves.popleft()
            samples += np.exp(-0.5 * ((stamps_s[:, None] - peak_s) / width_s) ** 2) * sizes
            if peak_s + 4 * width_s > time_s:
                self._waves.append(wave)
        return Chunk((samples * self._gains).astype(np.float32), stamps_s)

    def _around(self, electrode: str, spread: float) -> Array:
        """A patch of scalp: 1 at the electrode, fading with the distance from it."""
        squares = ((self._positions - position(electrode)) ** 2).sum(axis=1)
        return np.asarray(np.exp(-0.5 * squares / spread**2))

    def _extend_background(self) -> None:
        rng, rate_hz = self._noise_rng, self.info.rate_hz
        count = round(rate_hz)
        times_s = (self._count + len(self._background) + np.arange(count)) / rate_hz
        noise = np.zeros((count, len(self._positions)))
        for n, corner_hz in enumerate(CORNERS_HZ):
            pole = math.exp(-2 * math.pi * corner_hz / rate_hz)
            white = rng.standard_normal(noise.shape) * math.sqrt((1 - pole**2) / len(CORNERS_HZ))
            coloured, self._states[n] = signal.lfilter([1], [1, -pole], white, 0, self._states[n])
            noise += coloured
        block = BACKGROUND_UV * noise @ self._mixing.T

        white = rng.standard_normal(count) * math.sqrt(rate_hz / math.pi / 2)
        resonator = signal.iirpeak(10, Q=5, fs=rate_hz)
        alpha, self._alpha_state = signal.lfilter(*resonator, white, zi=self._alpha_state)
        block += ALPHA_UV * alpha[:, None] * self._around("Oz", 0.6)
        block += MAINS_UV * np.sin(2 * np.pi * 50 * times_s)[:, None]
        if rng.random() < BLINKS_PER_S:
            peak_s = self._start_s + times_s[-1] + rng.uniform(0.4, 1.4)
            self._waves.append((peak_s, 0.07, BLINK_UV * self._around("Fpz", 0.35)))
        self._background = np.vstack([self._background, block])

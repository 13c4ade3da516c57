"""The delay from a flash's stamp to its light in the amplifier's samples, by photodiode."""

from dataclasses import dataclass

import numpy as np

from acquisition import AcquisitionError, Recording
from acquisition.electrodes import find_channels
from acquisition.timing.timeline import true_times
from speller.engine.stimuli import Stimuli
from speller.errors import SpellerError

STIMULI = Stimuli(on_ms=100, off_ms=500, photodiode=True)  # slow: no flash is taken for another
LAGS_S = np.arange(-100, 480) / 1000
CLEAR = 8.0  # the step that the light must make, in deviations of what is left over


@dataclass(frozen=True)
class Delay:
    median_s: float
    jitter_s: float
    flashes: int


def measure_delay(recording: Recording, channel: str) -> Delay:
    """Where the channel passes half of its step, after each flash. It may step either way."""
    column = find_channel(channel, recording.info.channels)
    light = np.nan_to_num(recording.samples[:, column])
    times_s = true_times(recording.info, recording.samples, recording.stamps_s)
    onsets_s = np.array([flash.onset_s for flash in recording.flashes])
    onsets_s = onsets_s[onsets_s + LAGS_S[-1] < times_s[-1]] - recording.run.get("delay_s", 0.0)
    if len(onsets_s) < 5:
        raise SpellerError("the measurement was stopped before it had five flashes")
    responses = np.interp(onsets_s[:, None] + LAGS_S, times_s, light)
    responses -= np.median(responses, axis=1, keepdims=True)
    average = responses.mean(axis=0)
    step = average[np.abs(average).argmax()]
    if abs(step) <= CLEAR * np.median(np.abs(responses - average)):
        raise SpellerError(
            f"{channel} does not follow the flashes: fix the photodiode over the patch "
            "in the bottom left corner, and check its channel"
        )
    lit = responses / step > 0.5
    delays_s = LAGS_S[lit.argmax(axis=1)[lit.any(axis=1)]]
    return Delay(float(np.median(delays_s)), float(np.std(delays_s)), len(delays_s))


def find_channel(name: str, channels: tuple[str, ...]) -> int:
    try:
        return find_channels([name], channels)[0]
    except AcquisitionError as error:
        raise SpellerError(f"the amplifier: {error}") from error

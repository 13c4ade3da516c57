"""Whether each electrode gives EEG, in words that a carer can act on."""

from enum import Enum

import numpy as np
from scipy import signal

from processing.base import Array
from processing.filter import MAINS_HZ

FLAT_UV = 0.3
VOLTS_UV = 0.001  # EEG this small is in volts
TYPICAL_UV = 10.0
NOISY_UV = 50.0
HUGE_UV = 5000.0  # EEG this large on every channel is in another unit, or not connected
MAINS_UV = 25.0
RAIL_UV = 1000.0
ARTEFACT_UV = 300.0  # from peak to peak


class Quality(Enum):
    """Each value is the advice that goes with it."""

    GOOD = ""
    FLAT = "No signal. Check that the electrode is plugged in."
    RAILED = "At the amplifier's limit. The electrode has lost contact: press it down or add gel."
    NOISY = "Noisy. Part the hair and add gel; ask the person to relax their jaw and neck."
    MAINS = "Mains hum. Improve this and the ground electrode; move power cables away."


def amplitudes(samples: Array, rate_hz: float) -> tuple[Array, Array]:
    """Each channel's RMS from 1 to 40 Hz, and at the mains. A blink or two does not move them."""
    segment = min(len(samples), round(rate_hz))
    level = samples - np.linspace(samples[0], samples[-1], len(samples))  # without its drift
    hertz, power = signal.welch(level, rate_hz, nperseg=segment, average="median", axis=0)
    power *= rate_hz / segment
    mains = np.any([np.abs(hertz - mains_hz) <= 2 for mains_hz in MAINS_HZ], axis=0)
    band = (hertz >= 1) & (hertz <= 40)
    return np.sqrt(power[band].sum(axis=0)), np.sqrt(power[mains].sum(axis=0))


def assess(eeg_uv: Array, mains_uv: Array, dead: Array, levels_uv: Array) -> list[Quality]:
    """Judge each channel by its amplitudes, whether it stands still, and its raw level."""
    typical_uv = np.median(eeg_uv[~dead]) if not dead.all() else 0.0
    still = dead | (eeg_uv < FLAT_UV)
    faults = {
        Quality.RAILED: still & (np.abs(levels_uv) > RAIL_UV),
        Quality.FLAT: still,
        Quality.MAINS: mains_uv > np.maximum(MAINS_UV, eeg_uv),
        Quality.NOISY: eeg_uv > min(NOISY_UV, max(5 * typical_uv, NOISY_UV / 2)),
    }
    return [
        next((quality for quality, found in faults.items() if found[channel]), Quality.GOOD)
        for channel in range(len(eeg_uv))
    ]


def unit_advice(eeg_uv: Array) -> str:
    """What to say if the channels as a whole cannot be EEG in microvolts."""
    typical_uv = float(np.median(eeg_uv))
    if 0 < typical_uv < FLAT_UV:
        unit = "V" if typical_uv < VOLTS_UV else "mV"
        return (
            f"The signal is far too small to be microvolts. If it is in {unit}, set --unit {unit}."
        )
    if typical_uv > HUGE_UV:
        factor = 1000.0 ** -round(np.log10(typical_uv / TYPICAL_UV) / 3)
        return (
            f"The signal is far too large to be EEG: {typical_uv:.0g} µV. Check the reference. If "
            f"it is in counts or was saved too large, set a factor as its unit: --unit {factor:g}."
        )
    return ""


def looks_usable(epoch: Array) -> bool:
    """Before there is a model to ask: whether most channels are there, at the size of EEG."""
    return bool(np.mean(np.ptp(epoch, axis=1) < ARTEFACT_UV) >= 0.5)

"""What the formats that MNE reads for us have in common."""

import logging
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import mne
import numpy as np

from acquisition.errors import parsed_by
from acquisition.formats.options import ReadOptions
from acquisition.montage import Signal, microvolts_per, roles_of
from acquisition.recording import Marker, Recording
from acquisition.stream import check_limits

log = logging.getLogger(__name__)

BLOCK_VALUES = 2**22
UNKNOWN_UNIT = "unknown"
_OTHER_TYPES = {"eeg": "", "stim": "trigger"}


@contextmanager
def quietly() -> Iterator[None]:
    """MNE warns of much that is harmless here. What matters, we detect and say ourselves."""
    with warnings.catch_warnings(action="ignore"), mne.use_log_level("critical"):
        yield


def convert(
    raw: Any, name: str, units: Sequence[str], scales: Sequence[float], options: ReadOptions
) -> Recording:
    """Take an unloaded `Raw`, block by block so that it is never in memory as doubles.

    `units` is what the file declares for each channel, and `scales` what MNE multiplies it by.
    """
    rate_hz, channels = float(raw.info["sfreq"]), len(raw.ch_names)
    check_limits(channels, rate_hz, raw.n_times)
    with parsed_by("MNE"):
        kinds = raw.get_channel_types()
    signals = [
        Signal(label, unit or UNKNOWN_UNIT, _OTHER_TYPES.get(kind, "aux"))
        for label, unit, kind in zip(raw.ch_names, units, kinds, strict=True)
    ]
    if any(signal.is_eeg and microvolts_per(signal.unit) for signal in signals):
        signals = [
            s if s.kind or microvolts_per(s.unit) else s._replace(kind="aux") for s in signals
        ]
    info, gains = options.montage.apply(name, rate_hz, signals)
    if not info.in_microvolts:
        log.warning("The file gives no unit of voltage: its numbers are kept. --unit sets one.")
    factors = gains / np.asarray(scales, float)

    samples = np.empty((raw.n_times, channels), np.float32)
    block = BLOCK_VALUES // channels
    for start in range(0, len(samples), block):
        with parsed_by("MNE"):
            values = raw.get_data(start=start, stop=min(start + block, len(samples)))
        samples[start : start + block] = values.T * factors
    notes = zip(raw.annotations.onset - raw.first_time, raw.annotations.description, strict=True)
    markers = tuple(Marker(float(time_s), str(text)) for time_s, text in notes)
    stamps_s = np.arange(len(samples)) / rate_hz
    return Recording(info, samples, stamps_s, markers, roles=roles_of(info, signals))

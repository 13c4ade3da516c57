"""What a column of a table, or a channel of a stream, holds: by its name, or by its values."""

import re
from enum import StrEnum
from functools import lru_cache

import numpy as np

from acquisition.electrodes import canonical, position
from acquisition.stream import Array


class Role(StrEnum):
    EEG = "EEG"
    TIME = "time"
    RATE = "rate"
    COUNTER = "counter"
    MARKERS = "markers"
    MARKER_TIMES = "marker times"
    TRIGGER = "trigger"
    OTHER = "other signal"
    UNUSED = "not used"


# The first pattern that the start of a name matches decides. A maker's quirk is one more row.
NAMES = [
    (Role.UNUSED, r"marker[ _]?(index|type)$"),  # EmotivPRO
    (Role.MARKERS, r"markervalue|markerhardware$"),
    (Role.OTHER, r"(cq|eq|pow|pm|mot|fe|mc)\.|rawcq$"),
    (Role.MARKER_TIMES, r"event date$"),  # OpenViBE
    (Role.UNUSED, r"event duration$|epoch$"),
    (Role.RATE, r"sampl\w+ ?(rate|frequency)$"),
    (Role.MARKERS, r"elements$"),  # Mind Monitor
    (Role.OTHER, r"(delta|theta|alpha|beta|gamma|hsi|ppg|optics)[_\d]|headband|heart"),
    (Role.COUNTER, r"adc_sequence$"),  # DSI-Streamer
    (Role.OTHER, r"other|imp\w*[ _.]|resist|rotat|magnet"),  # OpenBCI and BrainFlow
    (Role.OTHER, r"et_|(?!eeg).+_\d+_\d+$"),  # bigP3BCI's eye tracker and keys
    (Role.COUNTER, r"(pack\w* ?)?counter$|sample( index)?$|pack(age|et)[ _]?n"),
    (Role.TIME, r"(\w+[ _])?time|\w*time(stamp)?s?$|t$|sec(ond)?s?$"),
    (
        Role.MARKERS,
        r"(marker|trigger|event|comment|annotation)s?(?![a-z])|stim|\w*labels?(?![a-z])",
    ),
    (Role.TRIGGER, r".*(trig|\btrg|status|\bsti[m _]|\bstim?$|marker|\bdig|\bevent)"),
    (Role.UNUSED, r"index|idx$|not used|unnamed|pack"),
    (Role.OTHER, r"exg?\d|aib|erg|.*(aux|e[cko]g|emg|gsr|resp|plet|temp|acc|gyro|analog|photo)"),
    (Role.OTHER, r".*(misc|batt|count|valid|time|sample|pack|interpolat)"),
    (Role.EEG, r"eeg|([am][12]|[lr]e|[lr]pa|nz|[a-z]{1,3}(\d+h|z))$"),
]
_NUMBERED = re.compile(r"(([a-h]|ch|chan|(exg )?channel|electrode)[ _#-]*)?\d+", re.IGNORECASE)


@lru_cache(maxsize=4096)
def role_by_name(name: str) -> Role | None:
    name = name.strip()
    known = next((role for role, start in NAMES if re.match(start, name, re.IGNORECASE)), None)
    if known or position(name.partition("-")[0]):
        return known or Role.EEG
    return Role.EEG if is_numbered(canonical(name)) else None


def is_numbered(name: str) -> bool:
    """Whether it is called after an amplifier's input, which may as well carry something else."""
    return bool(_NUMBERED.fullmatch(name)) and not position(name)


def role_by_values(values: Array) -> Role:
    finite = values[np.isfinite(values)]
    steps, sparse = np.diff(finite), 2 * len(finite) < len(values)
    if len(finite) < 2 or not (steps.any() or sparse):
        return Role.OTHER
    whole = bool((finite == finite.round()).all())
    if not sparse and np.mean(steps > 0) > 0.9:
        return Role.COUNTER if whole else Role.TIME
    if not sparse and np.mean(steps != 0) > 0.5:
        return Role.EEG
    returns_to_zero = ((finite[1:] == 0) & (steps != 0)).sum() >= max(1, (steps != 0).sum() / 4)
    return Role.MARKERS if whole and (sparse or returns_to_zero) else Role.OTHER

"""Which of an amplifier's channels are EEG, what they are called, and what they measure."""

import logging
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from acquisition.electrodes import PAPERS_MONTAGE, find_channels
from acquisition.errors import AcquisitionError
from acquisition.stream import Array, StreamInfo, check_limits

log = logging.getLogger(__name__)

BIOSEMI_32 = (
    "Fp1 AF3 F7 F3 FC1 FC5 T7 C3 CP1 CP5 P7 P3 Pz PO3 O1 Oz "
    "O2 PO4 P4 P8 CP6 CP2 C4 T8 FC6 FC2 F4 F8 AF4 Fp2 Fz Cz"
).split()
BIOSEMI_64 = (
    "Fp1 AF7 AF3 F1 F3 F5 F7 FT7 FC5 FC3 FC1 C1 C3 C5 T7 TP7 CP5 CP3 CP1 P1 P3 P5 P7 P9 "
    "PO7 PO3 O1 Iz Oz POz Pz CPz Fpz Fp2 AF8 AF4 AFz Fz F2 F4 F6 F8 FT8 FC6 FC4 FC2 FCz Cz "
    "C2 C4 C6 T8 TP8 CP6 CP4 CP2 P2 P4 P6 P8 P10 PO8 PO4 O2"
).split()
BIOSEMI_LABELS = [f"{bank}{number}" for bank in "AB" for number in range(1, 33)]

TRIGGER = re.compile(r"d?trig|\btrg|status|\bsti[m _]|\bstim?$|marker|\bdig|\bevent", re.IGNORECASE)
_AUXILIARY = re.compile(
    r"aux|^exg?\d|^aib|e[cko]g|emg|gsr|resp|plet|temp|^erg|acc|gyro|analog|photo|misc"
    r"|batt|count|valid|time|sample",
    re.IGNORECASE,
)
_MICROVOLTS = {"v": 1e6, "volt": 1e6, "mv": 1e3, "millivolt": 1e3, "nv": 1e-3, "nanovolt": 1e-3}
_MICROVOLTS |= dict.fromkeys(["uv", "\N{GREEK SMALL LETTER MU}v", "muv", "microvolt"], 1.0)


class Signal(NamedTuple):
    """One channel, as its amplifier or file declares it."""

    label: str
    unit: str = ""
    kind: str = ""

    @property
    def is_trigger(self) -> bool:
        return bool(TRIGGER.search(self.label) or TRIGGER.search(self.kind))

    @property
    def is_eeg(self) -> bool:
        # BioSemi's connector declares every channel alike, so the label has a say too.
        auxiliary = _AUXILIARY.search(self.label) or _AUXILIARY.search(self.kind)
        return not (self.is_trigger or auxiliary)


@dataclass(frozen=True)
class Preset:
    """What we know of a make of amplifier.

    `caps` renames the inputs: the first one that has exactly the stream's EEG labels is used.
    """

    stream: str
    caps: Sequence[Mapping[str, str]] = field(default_factory=list)
    reference: tuple[str, ...] = ()


def _cap(labels: Sequence[str], names: Sequence[str]) -> dict[str, str]:
    return dict(zip(labels[: len(names)], names, strict=True))


PRESETS = {
    "gusbamp": Preset(r"g\.USBamp|U[ABR]-\d{4}"),
    "biosemi": Preset(
        "BioSemi",
        [_cap(BIOSEMI_LABELS, BIOSEMI_32), _cap(BIOSEMI_LABELS, BIOSEMI_64)],
        reference=("average",),
    ),
    # Chosen by name only: nothing in a stream tells how its cap was wired.
    "gusbamp-10": Preset("(?!)", [_cap([str(n) for n in range(1, 11)], PAPERS_MONTAGE)]),
    "none": Preset(""),
}


@dataclass(frozen=True)
class Montage:
    """The user's say over the channels. What is left empty is taken from the stream.

    Attributes
    ----------
    preset
        A key of `PRESETS`; by default the one that matches the stream's name.
    names
        New names for the EEG channels, in their order.
    channels
        The only channels to decode.
    reference
        The channels whose mean is subtracted, or "average", or "none".
    unit
        The unit of the samples, where the stream declares none or a wrong one.
    """

    preset: str = ""
    names: tuple[str, ...] = ()
    channels: tuple[str, ...] = ()
    reference: tuple[str, ...] = ()
    unit: str = ""

    def __post_init__(self) -> None:
        if self.preset and self.preset not in PRESETS:
            raise AcquisitionError(f"no preset is called {self.preset}: try {', '.join(PRESETS)}")
        if self.unit and microvolts_per(self.unit) is None:
            raise AcquisitionError(f"{self.unit} is not a unit of voltage: try V, mV or uV")

    def with_reference(self, *channels: str) -> "Montage":
        """This montage, with a reference for where the user gave none."""
        return replace(self, reference=self.reference or channels)

    def apply(
        self, name: str, rate_hz: float, signals: Sequence[Signal]
    ) -> tuple[StreamInfo, Array]:
        """Describe a stream, and give the factor that turns each channel into microvolts."""
        preset = PRESETS.get(self.preset) or next(
            preset for preset in PRESETS.values() if re.match(preset.stream, name, re.IGNORECASE)
        )
        labels = [signal.label.strip() or str(n + 1) for n, signal in enumerate(signals)]
        eeg = tuple(n for n, signal in enumerate(signals) if signal.is_eeg)
        eeg = eeg or tuple(n for n, signal in enumerate(signals) if not signal.is_trigger)
        for column, label in zip(eeg, self._rename([labels[n] for n in eeg], preset), strict=True):
            labels[column] = label
        labels = [
            f"{label}-{n + 1}" if label in labels[:n] else label for n, label in enumerate(labels)
        ]
        if self.channels:
            eeg = tuple(dict.fromkeys(find_channels(self.channels, labels)))

        wanted = self.reference or preset.reference
        special = {("average",): eeg if len(eeg) > 1 else (), ("none",): ()}
        reference = special[wanted] if wanted in special else find_channels(wanted, labels)
        if len(reference) == 1:
            eeg = tuple(column for column in eeg if column not in reference)

        factors = {n: microvolts_per(self.unit or signals[n].unit) for n in eeg + reference}
        known = None not in factors.values()
        gains = np.array([factors.get(n) or 1.0 for n in range(len(labels))], np.float32)
        return StreamInfo(name, rate_hz, tuple(labels), eeg, reference, known), gains

    def apply_to_xml(self, header: Element) -> tuple[StreamInfo, Array]:
        """The same for the header of an LSL stream, live or in an XDF file."""
        count = int(header.findtext("channel_count", "0"))
        rate_hz = float(header.findtext("nominal_srate", "0"))
        check_limits(count, rate_hz)
        signals = [
            Signal(
                channel.findtext("label") or channel.findtext("name") or "",
                channel.findtext("unit", ""),
                channel.findtext("type", ""),
            )
            for channel in header.iterfind("desc/channels/channel")
        ]
        signals = [*signals, *[Signal("")] * count][:count]
        return self.apply(header.findtext("name", ""), rate_hz, signals)

    def _rename(self, labels: list[str], preset: Preset) -> Sequence[str]:
        if self.names and len(self.names) != len(labels):
            raise AcquisitionError(
                f"{len(self.names)} names were given for its {len(labels)} EEG channels"
            )
        cap = next((cap for cap in preset.caps if set(cap) == set(labels)), {})
        if self.preset and preset.caps and (self.names or not cap):
            cause = "--names replaces them" if self.names else "its inputs have other labels"
            log.warning("The names of --preset %s cannot apply: %s.", self.preset, cause)
        return self.names or [cap.get(label, label) for label in labels]


def microvolts_per(unit: str) -> float | None:
    """The size of a unit such as "uV", "volts" or the exponent "-6"; None if it is no voltage.

    No unit at all is taken as microvolts, the convention of LSL.
    """
    unit = unit.strip().casefold()
    if re.fullmatch(r"-?\d", unit):
        return 10.0 ** (int(unit) + 6)
    return _MICROVOLTS.get(unit.removesuffix("s")) if unit else 1.0

"""Which of an amplifier's channels are EEG, what they are called, and what they measure."""

import logging
import math
import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple
from xml.etree.ElementTree import Element

import numpy as np

from acquisition.electrodes import canonical, find_channels
from acquisition.errors import AcquisitionError
from acquisition.presets import GUSBAMP_LABELS, PRESETS, Preset, preset_for
from acquisition.roles import Role, role_by_name
from acquisition.stream import Array, StreamInfo, check_limits

log = logging.getLogger(__name__)

_MICROVOLTS = {"v": 1e6, "volt": 1e6, "mv": 1e3, "millivolt": 1e3, "nv": 1e-3, "nanovolt": 1e-3}
_MICROVOLTS |= dict.fromkeys(["uv", "\N{GREEK SMALL LETTER MU}v", "muv", "microvolt"], 1.0)


class Signal(NamedTuple):
    """One channel, as its amplifier or file declares it."""

    label: str
    unit: str = ""
    kind: str = ""

    @property
    def is_trigger(self) -> bool:
        return not {Role.MARKERS, Role.TRIGGER}.isdisjoint(
            map(role_by_name, (self.label, self.kind))
        )

    @property
    def is_counter(self) -> bool:
        return role_by_name(self.label) == Role.COUNTER

    @property
    def is_eeg(self) -> bool:
        """With no type of its own it has its stream's. Some connectors call everything EEG."""
        declared = self.kind.strip().upper() in ("", "EEG")
        return declared and role_by_name(self.label) in (Role.EEG, None)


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
        The unit of the samples, where the stream declares none or a wrong one; or the microvolts
        in one converter count.
    """

    preset: str = ""
    names: tuple[str, ...] = ()
    channels: tuple[str, ...] = ()
    reference: tuple[str, ...] = ()
    unit: str = ""

    def __post_init__(self) -> None:
        if self.preset and self.preset not in PRESETS:
            raise AcquisitionError(f"no preset is called {self.preset}: try {', '.join(PRESETS)}")
        if self.microvolts_per("") is None:
            raise AcquisitionError(
                f"{self.unit} is not a unit of voltage: try V, mV, uV, or the microvolts in a count"
            )

    def microvolts_per(self, declared: str) -> float | None:
        """The size of one unit of a channel that declares this unit."""
        with suppress(ValueError):
            if 0 < float(self.unit) < math.inf:
                return float(self.unit)
        return microvolts_per(self.unit or declared)

    def with_reference(self, *channels: str) -> "Montage":
        """This montage, with a reference for where the user gave none."""
        return replace(self, reference=self.reference or channels)

    def apply(
        self, name: str, rate_hz: float, signals: Sequence[Signal]
    ) -> tuple[StreamInfo, Array]:
        """Describe a stream, and give the factor that turns each channel into microvolts."""
        preset = PRESETS.get(self.preset) or preset_for(name, len(signals))
        labels = [signal.label.strip() or str(n + 1) for n, signal in enumerate(signals)]
        eeg = tuple(n for n, signal in enumerate(signals) if signal.is_eeg)
        eeg = eeg or _undeclared(signals)
        if not self.channels:
            _warn_of_strangers([signals[n] for n in eeg])
        if len(eeg) >= len(preset.first) > 0 and not self.names:
            eeg = _place_first(preset.first, eeg, labels)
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

        factors = {n: self.microvolts_per(signals[n].unit) for n in eeg + reference}
        known = None not in factors.values()
        gains = np.array([factors.get(n) or 1.0 for n in range(len(labels))], np.float32)
        counters = [preset.counter] if preset.columns == len(signals) else []
        counters += [n for n, signal in enumerate(signals) if signal.is_counter]
        counter = next((column for column in counters if column not in eeg), None)
        return StreamInfo(name, rate_hz, tuple(labels), eeg, reference, known, counter), gains

    def apply_to_xml(self, header: Element) -> tuple[StreamInfo, Array]:
        """The same for the header of an LSL stream, live or in an XDF file."""
        rate_hz = float(header.findtext("nominal_srate", "0"))
        check_limits(int(header.findtext("channel_count", "0")), rate_hz)
        return self.apply(header.findtext("name", ""), rate_hz, signals_in(header))

    def _rename(self, labels: list[str], preset: Preset) -> Sequence[str]:
        if self.names and len(self.names) != len(labels):
            raise AcquisitionError(
                f"{len(self.names)} names were given for its {len(labels)} EEG channels"
            )
        cap = next((cap for cap in preset.caps if set(cap) == set(labels)), {})
        placed = cap or len(labels) == len(preset.first)
        if preset is PRESETS["gusbamp"] and labels[:5] == GUSBAMP_LABELS and not self.names:
            log.warning(
                "The labels %s... are the connector's own, whatever the wiring. Name the "
                "electrodes with --preset gusbamp-10, with --names, or in the connector.",
                " ".join(GUSBAMP_LABELS),
            )
        if self.preset and (preset.caps or preset.first) and (self.names or not placed):
            cause = f"it has {len(labels)} EEG channels, from {labels[0]}" if labels else ""
            cause = "--names replaces them" if self.names else cause
            log.warning("The names of --preset %s cannot apply: %s.", self.preset, cause)
        return self.names or [cap.get(label, label) for label in labels]


def signals_in(header: Element) -> list[Signal]:
    """The channels of an LSL stream."""
    count = int(header.findtext("channel_count", "0"))
    signals = [
        Signal(
            channel.findtext("label") or channel.findtext("name") or "",
            channel.findtext("unit", ""),
            channel.findtext("type", ""),
        )
        for channel in header.iterfind("desc/channels/channel")
    ]
    return [*signals, *[Signal("")] * count][:count]


def roles_of(info: StreamInfo, signals: Sequence[Signal] = ()) -> dict[str, Role]:
    """What each channel was taken for. `signals` are as declared, where that is known."""
    roles = {
        label: Role.TRIGGER if signal.is_trigger else Role.OTHER
        for label, signal in zip(info.channels, signals or map(Signal, info.channels), strict=True)
    }
    if info.counter is not None:
        roles[info.channels[info.counter]] = Role.COUNTER
    return roles | dict.fromkeys(info.eeg_channels, Role.EEG)


def _warn_of_strangers(eeg: Sequence[Signal]) -> None:
    strangers = [s.label for s in eeg if s.label and not s.kind and not role_by_name(s.label)]
    if 0 < len(strangers) < len(eeg):
        log.warning(
            "Taken for EEG, though no electrode has such a name: %s. --channels settles it.",
            ", ".join(strangers)[:200],
        )


def _undeclared(signals: Sequence[Signal]) -> tuple[int, ...]:
    """Where nothing is declared as EEG, the declarations cannot be meant."""
    named = [n for n, signal in enumerate(signals) if Signal(signal.label).is_eeg]
    return tuple(named or (n for n, s in enumerate(signals) if not (s.is_trigger or s.is_counter)))


def _place_first(names: Sequence[str], eeg: tuple[int, ...], labels: list[str]) -> tuple[int, ...]:
    """Name the first inputs, and return them; unless the user has labelled them so already."""
    own = [column for column in eeg if canonical(labels[column]) in map(canonical, names)]
    if len(own) == len(names) and own == list(eeg[: len(names)]):
        return tuple(own)
    for column, name in zip(eeg, names, strict=False):
        labels[column] = name
    return eeg[: len(names)]


def microvolts_per(unit: str) -> float | None:
    """The size of a unit such as "uV", "volts" or the exponent "-6"; None if it is no voltage.

    No unit at all is taken as microvolts, the convention of LSL.
    """
    unit = unit.strip().casefold()
    if re.fullmatch(r"-?\d", unit):
        return 10.0 ** (int(unit) + 6)
    return _MICROVOLTS.get(unit.removesuffix("s")) if unit else 1.0

"""What we know of each make of amplifier, as its connector ships."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from acquisition.electrodes import PAPERS_MONTAGE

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

UNICORN = ("Fz", "C3", "Cz", "C4", "Pz", "PO7", "Oz", "PO8")
GUSBAMP_LABELS = [
    "Fp1",
    "F3",
    "C3",
    "P3",
    "O1",
]  # the first that its connectors give, however wired


@dataclass(frozen=True)
class Preset:
    """A make of amplifier.

    Attributes
    ----------
    stream, columns
        The pattern of its stream's name, and the number of channels if that is fixed.
    caps
        They rename the inputs: the first one that has exactly the stream's EEG labels is used.
    first
        The electrodes on its first inputs, whatever their labels. The other inputs are not EEG.
    counter
        The column that counts its packets.
    """

    stream: str
    caps: Sequence[Mapping[str, str]] = field(default_factory=list)
    reference: tuple[str, ...] = ()
    columns: int | None = None
    first: tuple[str, ...] = ()
    counter: int | None = None


def _cap(names: Sequence[str]) -> dict[str, str]:
    return dict(zip(BIOSEMI_LABELS, names, strict=False))


PRESETS = {
    "gusbamp": Preset(r"g\.USBamp|U[ABR]-\d{4}"),
    "biosemi": Preset("BioSemi", [_cap(BIOSEMI_32), _cap(BIOSEMI_64)], reference=("average",)),
    # Chosen by name only: nothing in a stream tells how its cap was wired.
    "gusbamp-10": Preset("(?!)", first=PAPERS_MONTAGE),
    "unicorn": Preset(r"UN-\d{4}|Unicorn", columns=17, first=UNICORN, counter=15),
    "none": Preset(""),
}


def preset_for(name: str, columns: int) -> Preset:
    return next(
        preset
        for preset in PRESETS.values()
        if re.match(preset.stream, name, re.IGNORECASE) and preset.columns in (None, columns)
    )

"""Electrode names: their aliases, and where they sit on the head."""

import math
import re
from collections.abc import Sequence

from acquisition.errors import AcquisitionError

PAPERS_MONTAGE = ("Fz", "C3", "Cz", "C4", "P3", "Pz", "P4", "PO7", "PO8", "Oz")

_ALIASES = {"T3": "T7", "T4": "T8", "T5": "P7", "T6": "P8"}
_ROWS = {"FP": 4, "AF": 3, "F": 2, "FC": 1, "FT": 1, "C": 0, "T": 0}
_ROWS |= {"CP": -1, "TP": -1, "P": -2, "PO": -3, "O": -4, "I": -5}


def canonical(name: str) -> str:
    """One spelling for "EEG T5-REF", "t5." and "P7"."""
    name = re.sub(r"^(EEG[ _.-]+|RAW_)|-(REF|LE|AVG)$|\.+$", "", name.strip().upper())
    return _ALIASES.get(name, name)


def find_channels(wanted: Sequence[str], available: Sequence[str]) -> tuple[int, ...]:
    """Where each wanted channel is among those available, whatever the order or the alias."""
    columns = {canonical(name): column for column, name in enumerate(available)}
    if missing := [name for name in wanted if canonical(name) not in columns]:
        raise AcquisitionError(f"it lacks {_some(missing)}; it has {_some(available)}")
    return tuple(
        available.index(name) if name in available else columns[canonical(name)] for name in wanted
    )


def _some(names: Sequence[str], most: int = 16) -> str:
    return " ".join(names[:most]) + (f" and {len(names) - most} more" if len(names) > most else "")


def position(name: str) -> tuple[float, float] | None:
    """A 10-10 electrode seen from above, on the unit circle: x to the right, y to the nose."""
    parts = re.fullmatch(r"([A-Z]+?)(Z|10|[1-9])", canonical(name))
    if not parts or parts[1] not in _ROWS:
        return None
    row = _ROWS[parts[1]]
    if parts[2] == "Z":
        return 0.0, 0.2 * row
    number = int(parts[2])
    outwards = 1.0 if abs(row) >= 4 else (number + 1) // 2 / 4
    angle = math.radians(18 * max(row, -4))
    rim_x, rim_y = 0.8 * math.cos(angle), 0.8 * math.sin(angle)
    return rim_x * outwards * (-1 if number % 2 else 1), 0.2 * row + (rim_y - 0.2 * row) * outwards

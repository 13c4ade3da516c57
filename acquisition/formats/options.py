"""What the user may tell a reader about a file that does not explain itself."""

import logging
from collections.abc import Iterable
from dataclasses import dataclass, field

from acquisition.montage import Montage

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class ReadOptions:
    """Markers are named as `speller inspect` lists them; letter case and spaces do not count.

    Attributes
    ----------
    target, nontarget
        The markers of attended and of other flashes.
    rows, columns
        The marker of each row from the top, and of each column from the left. "3|103" means
        either of two markers.
    rate_hz
        The sampling rate of a table that gives neither a rate nor times.
    stream
        The name of the EEG stream, in an XDF file that has several.
    board
        The board that gave a BrainFlow file, where its columns fit several.
    """

    target: tuple[str, ...] = ()
    nontarget: tuple[str, ...] = ()
    rows: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    rate_hz: float | None = None
    stream: str = ""
    board: str = ""
    montage: Montage = field(default_factory=Montage)


def warn_of_idle(options: ReadOptions, names: Iterable[str], reason: str) -> None:
    """Say why those of the named options that were given do nothing, naming their flags."""
    if given := [f"--{name.removesuffix('_hz')}" for name in names if getattr(options, name)]:
        log.warning("%s cannot apply: %s.", ", ".join(given), reason)

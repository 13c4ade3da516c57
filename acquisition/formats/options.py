"""What the user may tell a reader about a file that does not explain itself."""

import logging
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field

from acquisition.errors import RecordingError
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
    marker_column
        The only columns, channels, streams or fields whose markers count, or "none".
    time_column
        A table's column of times, or "none". Columns are named, or counted from 1.
    events
        A second file, with the markers.
    run
        Which of a file's runs to read, from 1.
    """

    target: tuple[str, ...] = ()
    nontarget: tuple[str, ...] = ()
    rows: tuple[str, ...] = ()
    columns: tuple[str, ...] = ()
    rate_hz: float | None = None
    stream: str = ""
    board: str = ""
    montage: Montage = field(default_factory=Montage)
    marker_column: tuple[str, ...] = ()
    time_column: str = ""
    events: str = ""
    run: int | None = None


def warn_of_idle(options: ReadOptions, names: Iterable[str], reason: str) -> None:
    """Say why those of the named options that were given do nothing, naming their flags."""
    if given := [name.removesuffix("_hz") for name in names if getattr(options, name)]:
        flags = ", ".join(f"--{name.replace('_', '-')}" for name in given)
        log.warning("%s cannot apply: %s.", flags, reason)


def chosen(wanted: Iterable[str], names: Sequence[str], flag: str) -> list[int]:
    """Where the columns are that a flag names, in any case, or counts from 1."""
    places = {str(n + 1): n for n in range(len(names))}
    places |= {name.casefold(): n for n, name in reversed(list(enumerate(names)))}
    given = [name for name in wanted if name.casefold() not in ("", "none")]
    if missing := [name for name in given if name.casefold() not in places]:
        has = ", ".join(filter(None, names))[:300] or "none"
        raise RecordingError(f"it has no {missing[0]!r} for {flag}; it has {has}")
    return list(dict.fromkeys(places[name.casefold()] for name in given))

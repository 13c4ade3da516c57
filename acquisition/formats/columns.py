"""What each column of a table is taken for: by a flag, by its name, or else by its values."""

import logging
import re
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from acquisition.electrodes import canonical
from acquisition.errors import RecordingError
from acquisition.formats.cells import Table, number_in
from acquisition.formats.options import ReadOptions, chosen
from acquisition.formats.table_times import SECONDS
from acquisition.montage import Signal, microvolts_per
from acquisition.roles import Role, is_numbered, role_by_name, role_by_values
from acquisition.stream import Array

log = logging.getLogger(__name__)

_AS_TEXT = (Role.MARKERS, Role.MARKER_TIMES)
_SETTLED_BY = {
    Role.MARKERS: "--marker-column",
    Role.TIME: "--time-column",
    Role.UNUSED: "--marker-column",
}


@dataclass(eq=False)
class Column:
    """It has `values` or `texts`, unless it is not used. `role` is None while it is unknown."""

    name: str
    signal: Signal
    role: Role | None
    values: Array = field(default_factory=lambda: np.empty(0))
    texts: list[str] = field(default_factory=list)

    @property
    def filled(self) -> Array:
        return np.array(list(map(bool, self.texts))) if self.texts else ~np.isnan(self.values)


def read_columns(table: Table, options: ReadOptions) -> list[Column]:
    stated_unit = re.search(r"units?[\W_]+([uµμmn]?V)\b", table.title, re.IGNORECASE)
    names = [name or f"Column {n + 1}" for n, name in enumerate(table.header)]
    names = [f"{name}-{n + 1}" if name in names[:n] else name for n, name in enumerate(names)]
    signals = [_signal(name or names[n]) for n, name in enumerate(table.header)]
    columns = [Column(n, s, role_by_name(s.label)) for n, s in zip(names, signals, strict=True)]
    told = _follow_flags(columns, options)
    for column in columns:
        if column.role is None and column.signal.unit:
            column.role = Role.TIME if column.signal.unit.lower() in SECONDS else Role.EEG
    _fill(table, columns)

    doubts: dict[Role, list[str]] = {}
    for column in columns:
        if column not in told and (role := _by_values(column, columns, options)):
            column.role = role
            doubts.setdefault(role, []).append(column.name)
        column.role = column.role or Role.UNUSED
        if column.role == Role.MARKERS:
            column.texts = _marker_texts(column.texts or [f"{value:g}" for value in column.values])
        if column.role != Role.EEG:
            column.signal = column.signal._replace(kind="aux")
        elif stated_unit and not column.signal.unit:
            column.signal = column.signal._replace(unit=stated_unit[1])
    _warn(doubts, options, named_eeg=any(role_by_name(s.label) == Role.EEG for s in signals))
    return columns


def _signal(name: str) -> Signal:
    """A column called "Cz", "EEG.Cz", "Cz (uV)", "Time [ms]", "time_ms" or "Time:256Hz"."""
    name = re.sub(r"(?i)^(EEG\.|RAW_)(?=\w)", "", name)
    if re.fullmatch(r"(?i)time:[\d.,]+hz", name):
        return Signal("Time", "s")
    parts = re.fullmatch(r"(.*?)\s*(?:[(\[](.*)[)\]]|[_/ ]([uµμmn]?[sV]))", name)
    unit = (parts[2] or parts[3] or "") if parts else ""
    if parts and (unit.lower() in SECONDS or (unit[:1].isalpha() and microvolts_per(unit))):
        return Signal(parts[1], unit)
    return Signal(name)


def _marker_texts(cells: list[str]) -> list[str]:
    """Empty where there is none. 0 is none, unless most such cells are empty instead."""
    texts = [re.sub(r"(?<=\d)[.,]0*$", "", cell) if cell else "" for cell in cells]
    texts = ["" if text.lower() in ("nan", "n/a") else text for text in texts]
    resting = "0" if texts.count("0") >= texts.count("") else ""
    return ["" if text == resting else text for text in texts]


def _follow_flags(columns: list[Column], options: ReadOptions) -> list[Column]:
    """Returns the columns that they name."""
    names, told = [column.name for column in columns], []
    wanted = set(map(canonical, options.montage.channels)) if not options.montage.names else set()
    for column in columns:
        if canonical(column.signal.label) in wanted:
            column.role = Role.EEG
            told.append(column)
    for role, given in [
        (Role.MARKERS, options.marker_column),
        (Role.TIME, tuple(filter(None, [options.time_column]))),
    ]:
        own = [name for name in given if name != Path(options.events).name]
        named = [columns[n] for n in chosen(own, names, _SETTLED_BY[role])]
        for column in columns:
            if column in named:
                column.role = role
            elif given and column.role == role:
                column.role = Role.UNUSED
        told += named
    return told


def _fill(table: Table, columns: list[Column]) -> None:
    numbers, texts = [], []
    for n, (column, numeric) in enumerate(zip(columns, table.numeric, strict=True)):
        if column.role in _AS_TEXT or (column.role in (None, Role.TIME) and not numeric):
            texts.append(n)
        elif numeric is False and column.role != Role.UNUSED:
            column.role = Role.MARKERS if column.role == Role.TRIGGER else None
            texts.append(n)
        elif column.role != Role.UNUSED:
            numbers.append(n)
    values, cells = table.read(numbers, texts)
    for n, own in zip(numbers, values.T, strict=True):
        columns[n].values = own
    for n, words in zip(texts, cells, strict=True):
        columns[n].texts = words
        if columns[n].role is None and table.numeric[n] is None and any(words):  # it begins late
            with suppress(RecordingError):
                columns[n].values = np.array([number_in(w, table.decimals[n], 0) for w in words])
                columns[n].texts = []


def _by_values(column: Column, columns: list[Column], options: ReadOptions) -> Role | None:
    """None where its name has settled it, or where it holds nothing to have a doubt about."""
    if column.role is not None:
        is_input = column.role == Role.EEG and is_numbered(column.signal.label)
        role = role_by_values(column.values) if is_input and len(column.values) > 99 else None
        if role not in (Role.MARKERS, Role.COUNTER):
            return None
    elif column.texts and len(set(column.texts)) == 1:
        return None
    else:
        changes = sum(a != b for a, b in zip(column.texts, column.texts[1:], strict=False))
        as_text = Role.MARKERS if 2 * changes < len(column.texts) else Role.UNUSED
        role = as_text if column.texts else role_by_values(column.values)
    marked = (any(_marker_texts(c.texts)) for c in columns if c.role == Role.MARKERS)
    if role == Role.MARKERS and (options.marker_column or any(marked)):
        return Role.UNUSED if column.texts else Role.OTHER
    if role == Role.TIME and (options.time_column or any(c.role == role for c in columns)):
        return Role.OTHER
    return role


def _warn(doubts: dict[Role, list[str]], options: ReadOptions, named_eeg: bool) -> None:
    for role, names in doubts.items():
        flag = _SETTLED_BY.get(role, "--channels")
        settled = {"--channels": options.montage.channels, "--marker-column": options.marker_column}
        if not (settled.get(flag) or (role == Role.EEG and named_eeg)):  # the montage says that
            listed = ", ".join(names)[:200]
            log.warning(
                '%s: taken for "%s" by the values alone. %s settles it.', listed, role, flag
            )

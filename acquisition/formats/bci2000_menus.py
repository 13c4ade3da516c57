"""The trials of a BCI2000 speller, whose keys <GTO2> and <BK> lead from one menu to another."""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise

import numpy as np

from acquisition.errors import RecordingError
from acquisition.formats.codes import (
    flashes_from_states,
    group_into_trials,
    row_column_codes,
    trial_ends,
)
from acquisition.recording import Matrix, Trial
from acquisition.stream import Array

_TURN = re.compile(r"<(?:GTO#?(\d{1,4})|BK)>", re.IGNORECASE)


def trials_through_menus(
    stamps_s: Array, states: Mapping[str, Array], menus: Sequence[Matrix], first: int
) -> tuple[Trial, ...]:
    codes, targets = states["StimulusCode"], states.get("StimulusType")
    ends_s = stamps_s[trial_ends(states.get("PhaseInSequence", 0 * codes))].tolist()
    visits: list[tuple[int, Matrix | None]] = [(0, menus[0] if menus else None)]
    if len(menus) > 1:
        visits = list(_visits(states.get("SelectedTarget"), menus, first))
    trials: list[Trial] = []
    for (start, menu), (end, _) in pairwise([*visits, (len(codes), None)]):
        cells = row_column_codes(menu, rows_first=True) if menu else {}
        if start == end:
            continue
        labels = None if targets is None else targets[start:end]
        flashes = flashes_from_states(stamps_s[start:end], codes[start:end], labels, cells)
        trials += group_into_trials(flashes, menu, ends_s)
    return tuple(trials)


def _visits(
    selected: Array | None, menus: Sequence[Matrix], first: int
) -> Iterator[tuple[int, Matrix]]:
    """Each menu that was shown, with the row from which it was."""

    def menu(number: int) -> Matrix:
        if not 1 <= number <= len(menus):
            raise RecordingError(f"it goes to menu {number}, but has {len(menus)} menus")
        return menus[number - 1]

    way = [menu(first)]
    yield 0, way[-1]
    if selected is None:
        if any(map(_TURN.search, way[-1].texts)):
            raise RecordingError(
                f"it has {len(menus)} menus, and no state SelectedTarget to tell which was shown"
            )
        return
    for row in np.flatnonzero((np.diff(selected, prepend=0) != 0) & (selected > 0)).tolist():
        if selected[row] > len(way[-1].texts):
            raise RecordingError(f"its menus cannot be followed: one has no key {selected[row]}")
        for turn in _TURN.finditer(way[-1].texts[selected[row] - 1]):
            way = [*way, menu(int(turn[1]))] if turn[1] else way[:-1] or way
            yield row, way[-1]

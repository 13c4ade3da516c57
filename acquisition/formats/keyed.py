"""bigP3BCI's layout: BCI2000's states as channels, and one for each key, 1 while it is lit."""

import re
from dataclasses import replace

import numpy as np

from acquisition.errors import RecordingError
from acquisition.formats.codes import MAX_CELLS, flashes_from_states, group_into_trials, trial_ends
from acquisition.recording import Matrix, Recording
from acquisition.roles import Role
from acquisition.stream import Array

_KEY = re.compile(r"(?!EEG)(.+)_([1-9]\d{0,3})_([1-9]\d{0,3})")
_TEXTS = {"sp": " ", "space": " ", "bs": "<BS>"}


def with_keyed_flashes(recording: Recording) -> Recording:
    """Any other recording is left as it is."""
    channels, stamps_s = recording.info.channels, recording.stamps_s
    keys = sorted(
        (int(key[2]), int(key[3]), key[1], column)
        for column, label in enumerate(channels)
        if (key := _KEY.fullmatch(label))
    )
    if not keys or "StimulusBegin" not in channels or recording.trials:
        return recording

    def state(name: str) -> Array:
        values = recording.samples[:, channels.index(name)] if name in channels else 0 * stamps_s
        return np.asarray(np.nan_to_num(values).round().clip(0, 2**16), int)

    matrix, lights = _matrix(keys), recording.samples[:, [column for *_, column in keys]] > 0.5
    cells = np.array([(row - 1) * matrix.columns + column - 1 for row, column, *_ in keys])
    shown = state("StimulusBegin") > 0
    onsets = np.flatnonzero(np.diff(shown, prepend=False) & shown)
    # Each flash gets a code of its own, since a checkerboard's stand for other cells every time.
    codes = np.searchsorted(onsets, np.arange(len(shown)), "right") * shown
    groups = {n: tuple(cells[lights[row]].tolist()) for n, row in enumerate(onsets, start=1)}
    if dark := sum(not group for group in groups.values()):
        raise RecordingError(f"{dark} of its flashes light no key")
    flashes = flashes_from_states(stamps_s, codes, state("StimulusType"), groups)
    ends = trial_ends(state("PhaseInSequence"))

    selected = state("SelectedTarget")
    chosen = selected[np.diff(selected, prepend=0) != 0]
    typed = "".join(matrix.texts[cell - 1] for cell in chosen if 0 < cell <= len(matrix.texts))
    states = ["StimulusBegin", "StimulusType", "PhaseInSequence", "SelectedTarget"]
    used = [*(channels[column] for *_, column in keys), *filter(channels.__contains__, states)]
    roles = {name: Role.OTHER for name, role in recording.roles.items() if role == Role.TRIGGER}
    return replace(
        recording,
        trials=group_into_trials(flashes, matrix, stamps_s[ends].tolist()),
        typed=typed or None,
        roles={**recording.roles, **roles, **dict.fromkeys(used, Role.TRIGGER)},
    )


def _matrix(keys: list[tuple[int, int, str, int]]) -> Matrix:
    """A key with a longer name, such as Enter, types nothing."""
    rows, columns = keys[-1][0], max(key[1] for key in keys)
    names = {(row, column): label for row, column, label, _ in keys}
    if rows * columns > MAX_CELLS or len(names) < len(keys):
        raise RecordingError(f"its keys' channels do not make a matrix of up to {MAX_CELLS} cells")
    labels = [names.get((r + 1, c + 1), "") for r in range(rows) for c in range(columns)]
    texts = [_TEXTS.get(name.lower(), f"<{name}>" if len(name) > 1 else name) for name in labels]
    return Matrix(columns, tuple(labels), tuple(texts))

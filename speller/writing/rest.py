"""The resting page: six small lights, of which two are keys."""

import math
from collections.abc import Sequence

from speller.engine.decision import Selection, Stopping
from speller.engine.layout import Action, Key, Page
from speller.engine.rest_decision import WatchedKey
from speller.engine.task import Prompt, uniform_prior

COLUMNS, CELLS = 3, 6  # one flash in six is the key's, as in the calibration
PAUSE_S = 2.0
FINDING_S = 1.0  # for a key that has moved
DOT = Key("·", Action.NOTHING)
WAKE, WRITE = Key("Wake", Action.WAKE), Key("Write", Action.WAKE)
HELP, CANCEL = Key("Help", Action.ALARM), Key("Cancel", Action.CANCEL)

# The hours of idle EEG that may go by for each false selection, at the least.
HOURS = {Action.WAKE: 8, Action.ALARM: 24, Action.CANCEL: 24}


class Rest:
    """Keeps each key's evidence from trial to trial.

    Halfway there, a key moves to the other row. That tells the person that they have been seen, and
    a stare that happens to fall on a key gets no further.
    """

    def __init__(self, keys: Sequence[Key], period_s: float) -> None:
        self.keys = keys
        self._round_s = CELLS * period_s
        self._watched = [
            WatchedKey(
                0 if key.action == Action.WAKE else COLUMNS - 1, 0, self._needed(key) / 2, False
            )
            for key in keys
        ]
        self._pause_s = PAUSE_S

    def prompt(self) -> Prompt:
        keys = {
            watched_key.cell: key for watched_key, key in zip(self._watched, self.keys, strict=True)
        }
        page = Page(COLUMNS, (DOT,) * CELLS, calm=True, one_at_a_time=True).with_keys(keys)
        watched = tuple(self._watched)
        return Prompt(
            page, uniform_prior(page), Stopping(), self._pause_s, resting=True, watched=watched
        )

    def conclude(self, selection: Selection) -> None:
        self._pause_s = PAUSE_S
        for number, evidence in enumerate(selection.evidence):
            watched_key, needed = self._watched[number], self._needed(self.keys[number])
            cell, selects = watched_key.cell, watched_key.selects and evidence > needed / 4
            if evidence >= watched_key.goal:
                cell, selects, self._pause_s = (cell + COLUMNS) % CELLS, True, FINDING_S
            self._watched[number] = WatchedKey(
                cell, evidence, needed if selects else needed / 2, selects
            )

    def _needed(self, key: Key) -> float:
        """The evidence that selects a key. Idle EEG reaches it at most once in its `HOURS`."""
        return math.log(3600 * HOURS[key.action] / self._round_s)

"""Paradigms: which cells flash together, and in what order."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator

import numpy as np

from processing.base import Array
from speller.engine.layout import Page

RSVP = "rsvp"

Group = tuple[int, ...]
Posterior = Callable[[], Array]


class Paradigm(ABC):
    """Flashes for one trial on a matrix of at least two cells."""

    def __init__(self, rows: int, columns: int, rng: np.random.Generator, period_s: float) -> None:
        self.grid = np.arange(rows * columns).reshape(rows, columns)
        self.rng = rng
        self.period_s = period_s

    @property
    def per_sequence(self) -> int:
        """The number of flashes after which any two cells can be told apart."""
        return len(self.sequence())

    @abstractmethod
    def sequence(self) -> list[Group]: ...

    def flashes(self, posterior: Posterior) -> Iterator[Group]:
        """One sequence after another, with no group twice running."""
        last = None
        while True:
            while (groups := self.sequence())[0] == last:
                pass
            yield from groups
            last = groups[-1]

    def _shuffled(self, groups: list[Array]) -> list[Group]:
        return [tuple(sorted(groups[n].tolist())) for n in self.rng.permutation(len(groups))]


class RowColumn(Paradigm):
    """Every row and every column once (Farwell and Donchin 1988)."""

    def sequence(self) -> list[Group]:
        lines = [*self.grid, *self.grid.T]
        return self._shuffled([line for line in lines if len(line) < self.grid.size])


class SingleCell(Paradigm):
    """Every cell alone, as in EPFL's display of six pictures."""

    def sequence(self) -> list[Group]:
        return self._shuffled(list(self.grid.reshape(-1, 1)))


class Checkerboard(Paradigm):
    """Neighbours never flash together, and no cell twice running (Townsend et al. 2010).

    The white and the black cells are each dealt into a hidden matrix of their own. The white rows
    flash, then the black rows, the white columns, and the black columns.
    """

    def sequence(self) -> list[Group]:
        black = np.indices(self.grid.shape).sum(axis=0) % 2 == 1
        rows: list[Group] = []
        columns: list[Group] = []
        for colour in (~black, black):
            cells = self.rng.permutation(self.grid[colour])
            width = math.ceil(math.sqrt(len(cells)))
            rows += self._shuffled([cells[n : n + width] for n in range(0, len(cells), width)])
            columns += self._shuffled([cells[n::width] for n in range(width)])
        return rows + columns


class Adaptive(RowColumn):
    """Groups chosen from the posterior, each holding as near half of it as they can.

    A cell rests for `LEAST_INTERVAL_S` after it was lit, since a response that comes too soon after
    another is weak, and then for a random while more, since one that is foreseen is weak too. That
    also spreads the flashes while their scores are still on the way.
    """

    LEAST_INTERVAL_S = 0.5
    MOST_EXTRA_S = 0.4

    def flashes(self, posterior: Posterior) -> Iterator[Group]:
        cells = self.grid.size
        least = min(math.ceil(self.LEAST_INTERVAL_S / self.period_s), cells)
        extra = max(1, round(self.MOST_EXTRA_S / self.period_s))
        size = self._most_lit(cells // (least + 1))
        waited, due = np.full(cells, float(least)), np.zeros(cells)
        while True:
            belief = posterior()
            # Chance and waiting keep equally likely cells from always flashing together.
            urgency = (belief + 0.01 / cells) * waited * self.rng.uniform(0.3, 1, cells)
            free = np.flatnonzero(waited >= due) if (waited >= due).any() else [waited.argmax()]
            group: list[int] = []
            for cell in sorted(map(int, free), key=lambda cell: -urgency[cell]):
                if not group or (len(group) < size and belief[[*group, cell]].sum() <= 0.5):
                    group.append(cell)
            waited += 1
            waited[group], due[group] = (
                1,
                max(2, least) + self.rng.integers(extra + 1, size=len(group)),
            )
            yield tuple(sorted(group))

    def _most_lit(self, rested: int) -> int:
        return max(1, min(round(math.sqrt(self.grid.size)), rested))


class Serial(Adaptive):
    """One key at a time, the likely ones more often, for showing in the middle of the screen."""

    SEQUENCE = 12

    @property
    def per_sequence(self) -> int:
        return min(self.SEQUENCE, self.grid.size)

    def _most_lit(self, rested: int) -> int:
        return 1


PARADIGMS: dict[str, type[Paradigm]] = {
    "row-column": RowColumn,
    "checkerboard": Checkerboard,
    "single-cell": SingleCell,
    "adaptive": Adaptive,
    RSVP: Serial,
}


def paradigm_for(page: Page, name: str, rng: np.random.Generator, period_s: float) -> Paradigm:
    kind = SingleCell if page.one_at_a_time else PARADIGMS[name]
    return kind(page.rows, page.columns, rng, period_s)

"""A recording in memory: samples, markers, and the flashes that they stand for."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from acquisition.roles import Role
from acquisition.stream import Array, Chunk, StreamInfo


class Marker(NamedTuple):
    time_s: float
    text: str


@dataclass(frozen=True)
class Flash:
    """The cells that one flash lit, and when.

    `cells` counts along the rows from 0, and is empty where the file has no row and column codes.
    `target` says whether the attended cell was among them, and is None where the file does not.
    """

    onset_s: float
    duration_s: float
    cells: tuple[int, ...] = ()
    target: bool | None = None


@dataclass(frozen=True)
class Matrix:
    """What the cells showed, along the rows, and what each of them typed."""

    columns: int
    labels: tuple[str, ...]
    texts: tuple[str, ...]

    @classmethod
    def of_size(cls, rows: int, columns: int) -> "Matrix":
        """The matrix of a file that gives no symbols: the classic one, or numbered cells."""
        labels = tuple("ABCDEFGHIJKLMNOPQRSTUVWXYZ123456789_")
        if (rows, columns) == (6, 6):
            return cls(columns, labels, labels)
        labels = tuple(str(cell + 1) for cell in range(rows * columns))
        return cls(columns, labels, tuple(f"[{label}]" for label in labels))

    @property
    def rows(self) -> int:
        return len(self.labels) // self.columns


@dataclass(frozen=True)
class Trial:
    """The flashes for one selection.

    Attributes
    ----------
    finished
        False if the run was interrupted before the selection was made.
    prompt
        In our own recordings, the marker that opened the trial.
    """

    flashes: tuple[Flash, ...]
    matrix: Matrix | None = None
    finished: bool = True
    prompt: Mapping[str, Any] = field(default_factory=dict)

    @property
    def target(self) -> int | None:
        """The attended cell, if the flashes' labels single one out."""
        lit = [set(flash.cells) for flash in self.flashes if flash.target]
        cells = set.intersection(*lit) if lit else set()
        return cells.pop() if len(cells) == 1 else None

    @property
    def per_sequence(self) -> int:
        """The number of flashes in which every group is shown once."""
        if stated := self.prompt.get("per_sequence"):
            return int(stated)
        groups = {flash.cells for flash in self.flashes}
        # A checkerboard deals its groups anew for each sequence, in which every cell is lit twice.
        twice = 2 * len(set().union(*groups)) * len(groups) / max(1, sum(map(len, groups)))
        return round(twice) if 0 < 1.5 * twice < len(groups) else len(groups)

    def without_labels(self) -> "Trial":
        """This trial with no word of its target."""
        flashes = tuple(replace(flash, target=None) for flash in self.flashes)
        prompt = {name: value for name, value in self.prompt.items() if name != "cue"}
        return replace(self, flashes=flashes, prompt=prompt)


@dataclass(frozen=True, eq=False)
class Recording:
    """Everything that we take from a file, with all times on one clock.

    Attributes
    ----------
    samples
        `(n_samples, n_channels)`, in microvolts, as the amplifier gave them.
    stamps_s
        The stamp of each sample, as it was given but for mended steps.
    run
        In our own recordings, the marker that describes the run.
    typed
        What the speller wrote at the time, where the file says so.
    mended_steps_s, open_steps_s
        Steps of the clock that were taken out of the stamps, and that are still in them.
    pauses_left_out
        True for a file whose gaps are no loss.
    roles
        What each of the file's columns or channels was taken for.
    marker_sources
        The markers of each column, channel, stream or second file that has any.
    """

    info: StreamInfo
    samples: Array
    stamps_s: Array
    markers: tuple[Marker, ...] = ()
    trials: tuple[Trial, ...] = ()
    run: Mapping[str, Any] = field(default_factory=dict)
    typed: str | None = None
    name: str = "the recording"
    mended_steps_s: tuple[float, ...] = ()
    open_steps_s: tuple[float, ...] = ()
    pauses_left_out: bool = False
    roles: Mapping[str, Role] = field(default_factory=dict)
    marker_sources: Mapping[str, Sequence[Marker]] = field(default_factory=dict)

    @property
    def flashes(self) -> list[Flash]:
        return [flash for trial in self.trials for flash in trial.flashes]

    @property
    def text(self) -> str | None:
        """What the person was asked to spell, or else wrote; None where that is unknown."""
        texts = [
            trial.matrix.texts[target]
            for trial in self.trials
            if trial.matrix and trial.finished and (target := trial.target) is not None
        ]
        return "".join(texts) or self.typed

    def with_markers(self, markers: Iterable[Marker]) -> "Recording":
        """This recording with more markers, all in order of time."""
        ordered = sorted([*self.markers, *markers], key=lambda marker: marker.time_s)
        return replace(self, markers=tuple(ordered))

    def chunks(self, size: int = 0) -> Iterator[Chunk]:
        """The samples in order, `size` at a time: by default, a second's worth."""
        size = size or max(1, round(self.info.rate_hz))
        for start in range(0, len(self.stamps_s), size):
            yield Chunk(self.samples[start : start + size], self.stamps_s[start : start + size])

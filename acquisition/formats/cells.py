"""Text tables as people and spreadsheets save them: their lines, cells and numbers."""

import csv
import logging
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from acquisition.errors import RecordingError
from acquisition.stream import MAX_CHANNELS, Array, check_limits
from acquisition.text import open_text

log = logging.getLogger(__name__)

DELIMITERS = "\t;|, "
BLOCK_ROWS = 4096
LONGEST_LINE = 64 * MAX_CHANNELS
_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-"}
_GROUPING = str.maketrans("−", "-", "' \xa0\u202f")
OTHER_MARK = {".": ",", ",": "."}

Row = tuple[int, list[str]]  # a line's number, and its cells


@dataclass(frozen=True)
class Table:
    """A table's shape, from its first lines.

    Attributes
    ----------
    preamble
        The lines above the rows of samples, the header included.
    title
        Those above the header.
    header
        The columns' names, with any units in brackets; empty strings if there is no header.
    numeric, decimals
        Which columns hold numbers, with None for those that are empty so far, and each one's
        decimal mark.
    least
        The number of cells in the shortest rows. Some programs leave out the last when it is empty.
    """

    path: Path
    delimiter: str
    preamble: list[str]
    title: str
    header: list[str]
    numeric: list[bool | None]
    decimals: list[str]
    least: int

    def read(self, numbers: Sequence[int], texts: Sequence[int]) -> tuple[Array, list[list[str]]]:
        """Some columns as an array, `(n_rows, len(numbers))`, and others as lists of text."""
        blocks, words = [np.empty((0, len(numbers)))], [list[str]() for _ in texts]
        rows = self._rows()
        while block := list(islice(rows, BLOCK_ROWS)):
            blocks.append(self._numbers(block, numbers))
            check_limits(min(max(1, len(numbers)), MAX_CHANNELS), 1, len(blocks) * BLOCK_ROWS)
            for column, cells in zip(texts, words, strict=True):
                cells += [row[column].strip() for _, row in block]
        return np.concatenate(blocks), words

    def _rows(self) -> Iterator[Row]:
        """Rows of the header's width. Only the last may differ, where a file was cut."""
        width, short, before = len(self.header), None, 0
        rows = split_rows(lines_in(self.path), self.delimiter)
        for line, cells in rows:
            is_comment = len(cells) < width and cells[0].lstrip().startswith(("#", "%"))
            if line <= len(self.preamble) or is_comment:
                continue
            if short:
                raise RecordingError(f"line {short} does not have {width} columns like the others")
            shrunk = len(cells) < before and any(self.numeric[len(cells) :])
            if shrunk or len(cells) < self.least or any(map(str.strip, cells[width:])):
                short = line
            else:
                before = len(cells)
                yield line, [*cells, *[""] * (width - len(cells))]
        if short:
            log.warning("%s is cut off: line %d is left out", self.path.name, short)

    def _numbers(self, block: list[Row], columns: Sequence[int]) -> Array:
        try:
            if "," not in self.decimals:
                return np.array([[row[column] for column in columns] for _, row in block], float)
        except ValueError:
            pass
        return np.array(
            [[number_in(row[c], self.decimals[c], line) for c in columns] for line, row in block]
        )


def lines_in(path: Path) -> Iterator[str]:
    with open_text(path) as file:
        while line := file.readline(LONGEST_LINE):
            if len(line) == LONGEST_LINE:
                raise RecordingError(f"it has a line of over {LONGEST_LINE} characters")
            yield line.strip("\n\x1a\ufeff")


def split_rows(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    for number, line in enumerate(lines, start=1):
        cells = line.split(None if delimiter == " " else delimiter)
        if '"' in line:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        if any(map(str.strip, cells)):
            yield number, cells


def number_in(cell: str, decimal: str, line: int) -> float:
    text, grouping = cell.strip().translate(_GROUPING), OTHER_MARK[decimal]
    try:
        plain = re.sub(rf"(?<=\d)[{grouping}](?=\d{{3}}(\D|$))", "", text)
        if grouping not in plain:
            return np.nan if text.lower() in _MISSING else float(plain.replace(",", "."))
    except ValueError:
        pass
    raise RecordingError(f"line {line} has {cell.strip()[:40]!r} where a number belongs")

"""Text tables as people and spreadsheets save them: finds the delimiter, header and numbers."""

import csv
import logging
import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

import numpy as np

from acquisition.errors import RecordingError
from acquisition.stream import MAX_CHANNELS, Array, check_limits
from acquisition.text import open_text

log = logging.getLogger(__name__)

PEEK_LINES = 300
BLOCK_ROWS = 4096
LONGEST_LINE = 64 * MAX_CHANNELS
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,' \xa0\u202f]*([eE][-+]?\d+)?")
_MISSING = {"", "nan", "na", "n/a", "#n/a", "null", "none", "-"}
_GROUPING = str.maketrans("−", "-", "' \xa0\u202f")
_OTHER_MARK = {".": ",", ",": "."}

Row = tuple[int, list[str]]  # a line's number, and its cells


@dataclass(frozen=True)
class Table:
    """A table's shape, from its first lines.

    Attributes
    ----------
    preamble
        The lines above the first row of numbers, the header included.
    header
        The columns' names, with any units in brackets; empty strings if there is no header.
    numeric, decimals
        Which columns hold numbers, and each one's decimal mark.
    """

    path: Path
    delimiter: str
    preamble: list[str]
    header: list[str]
    numeric: list[bool]
    decimals: list[str]

    def read(self, numbers: Sequence[int], texts: Sequence[int]) -> tuple[Array, list[list[str]]]:
        """Some columns as an array, `(n_rows, len(numbers))`, and others as lists of text."""
        blocks, words = [np.empty((0, len(numbers)))], [list[str]() for _ in texts]
        rows = self._rows()
        while block := list(islice(rows, BLOCK_ROWS)):
            blocks.append(self._numbers(block, numbers))
            check_limits(len(numbers), 1, len(blocks) * BLOCK_ROWS)
            for column, cells in zip(texts, words, strict=True):
                cells += [row[column].strip() for _, row in block]
        return np.concatenate(blocks), words

    def _rows(self) -> Iterator[Row]:
        """Rows of the header's width. Only the last may differ, where a file was cut."""
        width, short = len(self.header), None
        rows = _split(_lines(self.path), self.delimiter)
        for line, cells in rows:
            is_comment = len(cells) < width and cells[0].lstrip().startswith(("#", "%"))
            if line <= len(self.preamble) or is_comment:
                continue
            if short:
                raise RecordingError(f"line {short} does not have {width} columns like the others")
            if any(self.numeric[len(cells) :]) or any(map(str.strip, cells[width:])):
                short = line
            else:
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
            [[_number(row[c], self.decimals[c], line) for c in columns] for line, row in block]
        )


def survey(path: Path) -> Table:
    lines = list(islice(_lines(path), PEEK_LINES))
    splits = {delimiter: list(_split(lines, delimiter)) for delimiter in "\t;|, "}
    # The first that fits, since a comma also splits "1,5;2,5".
    delimiter = max(splits, key=lambda d: _tidiness(splits[d]))
    rows = splits[delimiter]
    data = [(line, cells) for line, cells in rows if _is_data(cells)]
    if not data:
        raise RecordingError("it is not a table of samples: no rows of numbers were found")
    width = Counter(len(cells) for _, cells in data).most_common(1)[0][0]
    first = next(line for line, cells in data if len(cells) >= width)
    header = _header([cells for line, cells in rows if line < first], width)
    body = [cells for line, cells in data if line >= first and len(cells) >= width]
    if not any(header) and not any(cells[-1].strip() for cells in body):  # a delimiter at the end
        header.pop()
    numeric = [
        column < width and 2 * sum(_is_number(cells[column]) for cells in body) > len(body)
        for column in range(len(header))
    ]
    decimals = [
        _decimal_mark([cells[column] for cells in body], name) if numeric[column] else "."
        for column, name in enumerate(header)
    ]
    return Table(path, delimiter, lines[: first - 1], header, numeric, decimals)


def _lines(path: Path) -> Iterator[str]:
    with open_text(path) as file:
        while line := file.readline(LONGEST_LINE):
            if len(line) == LONGEST_LINE:
                raise RecordingError(f"it has a line of over {LONGEST_LINE} characters")
            yield line.strip("\n\x1a\ufeff")


def _split(lines: Iterable[str], delimiter: str) -> Iterator[Row]:
    for number, line in enumerate(lines, start=1):
        cells = line.split(None if delimiter == " " else delimiter)
        if '"' in line:
            cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
        if any(map(str.strip, cells)):
            yield number, cells


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell.strip())) or cell.strip().lower() == "nan"


def _has_names(cells: list[str]) -> bool:
    return any(re.fullmatch(r"time\w*|marker\d*|trigger", cell.strip().lower()) for cell in cells)


def _is_data(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell.strip()]
    return not _has_names(filled) and 2 * sum(map(_is_number, filled)) >= max(len(filled), 2)


def _tidiness(rows: list[Row]) -> tuple[bool, bool]:
    """Whether a delimiter splits the lines at all, and whether into numbers."""
    cells = [cell for _, row in rows[len(rows) // 2 :] for cell in row if cell.strip()]
    splits = len(cells) > 1.5 * (len(rows) - len(rows) // 2)
    return splits, sum(map(_is_number, cells)) / max(1, len(cells)) > 0.5


def _header(above: list[list[str]], width: int) -> list[str]:
    """The nearest line above the numbers that names every column, with a row of units if any."""
    full = [[" ".join(cell.split()) for cell in cells] for cells in above if len(cells) >= width]
    full = [cells for cells in full if 2 * sum(map(bool, cells)) > len(cells)]
    if not full:
        return [""] * width
    names = full[-1]
    units = [cell.strip("()[] ") for cell in names]
    has_volts = any(re.fullmatch(r"[uµμmn]?V", unit) for unit in units)
    if len(full) > 1 and (has_volts or _has_names(full[-2]) > _has_names(names)):
        names = [
            f"{n} ({u})" if re.fullmatch(r"[uµμmn]?[sV]", u) else n
            for n, u in zip(full[-2], units, strict=False)
        ]
    return [names[0].lstrip("#% "), *names[1:]]


def _number(cell: str, decimal: str, line: int) -> float:
    text, grouping = cell.strip().translate(_GROUPING), _OTHER_MARK[decimal]
    try:
        plain = re.sub(rf"(?<=\d)[{grouping}](?=\d{{3}}(\D|$))", "", text)
        if grouping not in plain:
            return np.nan if text.lower() in _MISSING else float(plain.replace(",", "."))
    except ValueError:
        pass
    raise RecordingError(f"line {line} has {cell.strip()[:40]!r} where a number belongs")


def _decimal_mark(cells: list[str], name: str) -> str:
    """The mark that comes last in a column's numbers, unless it may only group their thousands."""
    numbers = [cell.strip() for cell in cells if _is_number(cell)]
    marked = [number for number in numbers if re.search("[.,]", number)]
    certain = [n for n in marked if not re.fullmatch(r"[-+−]?[1-9]\d{0,2}([.,]\d{3})", n)]
    if marked and not certain and sum(n != "0" for n in numbers) > 1.25 * len(marked):
        raise RecordingError(
            f"{marked[0]} in column {name} may have a decimal or a thousands mark: "
            "save it without thousands marks"
        )
    votes = Counter(
        _OTHER_MARK[marks[-1]] if marks.count(marks[-1]) > 1 else marks[-1]
        for marks in (re.findall("[.,]", number) for number in certain or marked)
    )
    return "," if votes[","] > votes["."] else "."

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

DELIMITERS = "\t;|, "
PEEK_LINES = 300
BLOCK_ROWS = 4096
LONGEST_LINE = 64 * MAX_CHANNELS
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,' \xa0\u202f]*([eE][-+]?\d+)?")
_WORD = re.compile(r"\s*(?!nan\b)([#%]|[^\W\d])", re.IGNORECASE)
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


def survey(path: Path) -> Table:
    lines = list(islice(lines_in(path), PEEK_LINES))
    splits = {delimiter: list(split_rows(lines, delimiter)) for delimiter in DELIMITERS}
    # The first that fits, since a comma also splits "1,5;2,5".
    delimiter = max(splits, key=lambda d: _tidiness(splits[d]))
    rows = splits[delimiter]
    data = _samples_among(rows)
    counts = Counter(len(cells) for _, cells in data)
    least, usual = min(counts), counts.most_common(1)[0][0]
    least = least if counts[least] > 1 and least >= usual - 2 else usual
    above = [row for row in rows if row[0] < data[0][0]]
    title, end, header = _header(above, least)
    body = [cells for _, cells in data if len(cells) >= least]
    events = (line for line, cells in above if line > end and _begins_alike(cells, body[0]))
    first = next(events, data[0][0]) if any(header) else data[0][0]
    filled = max(len(_without_blank_end(cells)) for cells in body if len(cells) <= usual + 1)
    header = _with_unnamed(header, filled if filled <= usual or counts[filled] > 1 else usual, body)
    columns = [
        [cells[n] for cells in body if n < len(cells) and cells[n].strip()]
        for n in range(len(header))
    ]
    numeric = [2 * sum(map(_is_number, cells)) > len(cells) if cells else None for cells in columns]
    decimals = [
        _decimal_mark(cells, name) if is_numeric else ""
        for cells, name, is_numeric in zip(columns, header, numeric, strict=True)
    ]
    decimals = [mark or ("," if "," in decimals else ".") for mark in decimals]
    needed = 1 + max(n for n, is_numeric in enumerate([True, *numeric[1:]]) if is_numeric)
    above_header = "\n".join(lines[: (title or first) - 1])
    return Table(
        path,
        delimiter,
        lines[: first - 1],
        above_header,
        header,
        numeric,
        decimals,
        min(least, needed),
    )


def _samples_among(rows: list[Row]) -> list[Row]:
    """Those with about the usual count of numbers. A title such as "rate,250" has fewer."""
    data = [(line, cells) for line, cells in rows if _is_data(cells)]
    if not data:
        raise RecordingError("it is not a table of samples: no rows of numbers were found")
    counts = [sum(map(_is_number, cells)) for _, cells in data]
    usual, late = sorted(zip(counts, (cells for _, cells in data), strict=True))[len(data) // 2]
    return [
        (line, cells)
        for (line, cells), count in zip(data, counts, strict=True)
        if 2 * count > usual - 1 and (count >= usual - 1 > 0 or _begins_alike(cells, late))
    ]


def _begins_alike(cells: list[str], sample: list[str]) -> bool:
    """Whether a row begins with a word only if the rows of samples do."""
    return bool(_WORD.match(sample[0])) or not _WORD.match(cells[0])


def _without_blank_end(cells: list[str]) -> list[str]:
    return cells[: 1 + max((n for n, cell in enumerate(cells) if cell.strip()), default=0)]


def _with_unnamed(header: list[str], width: int, body: list[list[str]]) -> list[str]:
    """R leaves out the name of its row numbers, at the start. Others leave out the last."""
    header = _without_blank_end(header) if any(header) else []
    firsts = [cells[0].strip() for cells in body[:9]]
    numbered = firsts == [str(n + 1) for n in range(len(firsts))]
    if header and numbered and len(_without_blank_end(body[0])) == width == len(header) + 1:
        return ["Index", *header]
    return [*header, *[""] * (width - len(header))]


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


def _is_number(cell: str) -> bool:
    return bool(_NUMBER.fullmatch(cell.strip())) or cell.strip().lower() == "nan"


def _has_names(cells: list[str]) -> bool:
    return any(
        re.fullmatch(r"time[\w:]*|marker\d*|trigger", cell.strip().lower()) for cell in cells
    )


def _is_data(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell.strip()]
    return not _has_names(filled) and 2 * sum(map(_is_number, filled)) >= max(len(filled), 2)


def _tidiness(rows: list[Row]) -> tuple[bool, bool]:
    """Whether a delimiter splits the lines at all, and whether into numbers."""
    cells = [cell for _, row in rows[len(rows) // 2 :] for cell in row if cell.strip()]
    splits = len(cells) > 1.5 * (len(rows) - len(rows) // 2)
    return splits, sum(map(_is_number, cells)) / max(1, len(cells)) > 0.5


def _header(above: list[Row], width: int) -> tuple[int, int, list[str]]:
    """The nearest line above the numbers that names the columns, with a row of units if any.

    Returns its first and last line too.
    """
    wide = {
        line: [" ".join(cell.split()) for cell in cells]
        for line, cells in above
        if len(cells) >= width - 1
        and 2 * sum(bool(cell.strip()) for cell in cells) > width
        and not _is_data(cells)
    }
    lines, full = list(wide), list(wide.values())
    if not full:
        return 0, 0, [""] * width
    names, first = full[-1], lines[-1]
    units = [cell.strip("()[] ") for cell in names]
    has_volts = any(re.fullmatch(r"[uµμmn]?V", unit) for unit in units)
    if len(full) > 1 and (has_volts or _has_names(full[-2]) > _has_names(names)):
        first = lines[-2]
        names = [
            f"{n} ({u})" if re.fullmatch(r"[uµμmn]?[sV]", u) else n
            for n, u in zip(full[-2], units, strict=False)
        ]
    return first, lines[-1], [names[0].lstrip("#% "), *names[1:]]


def number_in(cell: str, decimal: str, line: int) -> float:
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
    return "" if not votes else "," if votes[","] > votes["."] else "."

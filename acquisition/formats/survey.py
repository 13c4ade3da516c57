"""Finds a table's delimiter, header and decimal marks, from its first lines."""

import re
from collections import Counter
from itertools import islice
from pathlib import Path

from acquisition.errors import RecordingError
from acquisition.formats.cells import DELIMITERS, OTHER_MARK, Row, Table, lines_in, split_rows

PEEK_LINES = 300
_NUMBER = re.compile(r"[-+−]?[.,]?\d[\d.,' \xa0\u202f]*([eE][-+]?\d+)?")
_WORD = re.compile(r"\s*(?!nan\b)([#%]|[^\W\d])", re.IGNORECASE)


def survey(path: Path) -> Table:
    lines = list(islice(lines_in(path), PEEK_LINES))
    splits = {delimiter: list(split_rows(lines, delimiter)) for delimiter in DELIMITERS}
    # The first that fits, since a comma also splits "1,5;2,5".
    delimiter = max(splits, key=lambda d: _tidiness(splits[d]))
    rows = splits[delimiter]
    data = _samples_among(rows)
    least, most = _widths(data)
    above = [row for row in rows if row[0] < data[0][0]]
    title, end, header = _header(above, least)
    body = [cells for _, cells in data if len(cells) >= least]
    events = (line for line, cells in above if line > end and _begins_alike(cells, body[0]))
    first = next(events, data[0][0]) if any(header) else data[0][0]
    header = _with_unnamed(header, most, body)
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


def _widths(data: list[Row]) -> tuple[int, int]:
    """The cells in the shortest rows and in the longest. One odd row does not count."""
    counts = Counter(len(cells) for _, cells in data)
    least, usual = min(counts), counts.most_common(1)[0][0]
    most = max(len(_without_blank_end(cells)) for _, cells in data if len(cells) <= usual + 1)
    return (
        least if counts[least] > 1 and least >= usual - 2 else usual,
        most if most <= usual or counts[most] > 1 else usual,
    )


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
        OTHER_MARK[marks[-1]] if marks.count(marks[-1]) > 1 else marks[-1]
        for marks in (re.findall("[.,]", number) for number in certain or marked)
    )
    return "" if not votes else "," if votes[","] > votes["."] else "."

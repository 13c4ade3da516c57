"""Rows of results as aligned text, and as CSV."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Any


def as_text(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """A Markdown table, which also reads well in a terminal."""
    cells = [list(header), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*cells, strict=True)]
    lines = [" | ".join(map(str.ljust, row, widths)) for row in cells]
    lines.insert(1, " | ".join("-" * width for width in widths))
    return "\n".join(f"| {line} |" for line in lines)


def percent(share: float | None) -> str:
    return "–" if share is None or share != share else f"{100 * share:.1f}"


def as_csv(rows: Sequence[Mapping[str, Any]]) -> bytes:
    """A list or a mapping becomes a column for each of its entries."""
    flat = [dict(cell for item in row.items() for cell in _cells(*item)) for row in rows]
    text = io.StringIO()
    writer = csv.DictWriter(text, list(dict.fromkeys(name for row in flat for name in row)))
    writer.writeheader()
    writer.writerows(flat)
    return text.getvalue().encode()


def _cells(name: str, value: Any) -> Iterable[tuple[str, Any]]:
    if isinstance(value, list):
        value = dict(enumerate(value, start=1))
    if isinstance(value, dict):
        return [(f"{name}_{key}", part) for key, part in value.items()]
    # A spreadsheet would run such text as a formula, and may split cells at other characters.
    if isinstance(value, str):
        value = re.sub(r"(^|[;\t\r\n])(?=\s*[=+\-@])", r"\1'", value)
    return [(name, value)]

"""What the commands print."""

import json
import math
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import Any

from tqdm import tqdm

from speller.engine.events import Selected
from speller.writing.text.editing import last_line


def show(options: Namespace, result: Mapping[str, Any], *lines: str) -> None:
    """The result as JSON if that was asked for, and else the lines."""
    if options.json:
        print(json.dumps(_finite(result)), flush=True)
    else:
        print("\n".join(map(_printable, lines)), flush=True)


def _finite(value: Any) -> Any:
    """JSON has no NaN."""
    if isinstance(value, Mapping):
        return {name: _finite(part) for name, part in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(part) for part in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _printable(text: str) -> str:
    """A file's markers and names must not steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


@contextmanager
def progress(work: str, *, at_once: bool = False) -> Iterator[Callable[[float], object]]:
    """A bar on standard error, moved by shares from 0 to 1. Off a terminal, seldom."""
    layout = "{desc} {percentage:3.0f}% |{bar:30}| {elapsed}<{remaining}"
    on_terminal = sys.stderr.isatty()
    pace = (
        {"delay": 0.5, "mininterval": 0.1}
        if on_terminal
        else {"delay": 0.01 if at_once else 15, "mininterval": 2 if at_once else 15}
    )
    with tqdm(desc=work, total=1000, bar_format=layout, leave=False, **pace) as bar:
        yield lambda share: bar.update(round(1000 * share) - bar.n)


def print_selection(event: Selected) -> None:
    label, selection = event.key.label if event.key else "(none)", event.selection
    line = f"{label:>12}  {selection.flashes:3d} flashes  {selection.confidence:4.0%}"
    write = tqdm.write if sys.stderr.isatty() else print  # above the bar, if one is drawn
    write(_printable(f"{line}  {last_line(event.text)[-40:]}"))
    if event.said:
        write(_printable(f"{'said':>12}: {event.said}"))
    sys.stdout.flush()

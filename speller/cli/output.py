"""What the commands print."""

import json
import math
import sys
from argparse import Namespace
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from speller.engine.events import Selected

INTERRUPTED = 130  # the exit status after Control-C


def show(options: Namespace, result: Mapping[str, Any], *lines: str) -> None:
    """Print the result as JSON with --json, and else the lines."""
    if options.json:
        print(json.dumps(_finite(result)), flush=True)
    else:
        print("\n".join(map(_printable, lines)), flush=True)


def _finite(value: Any) -> Any:
    """The value with None for each NaN and infinity, which JSON lacks."""
    if isinstance(value, Mapping):
        return {name: _finite(part) for name, part in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(part) for part in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value


def _printable(text: str) -> str:
    """The text with its control characters escaped, so that no file can steer the terminal."""
    return "".join(c if c.isprintable() or c == "\n" else ascii(c)[1:-1] for c in text)


@contextmanager
def progress(work: str, *, at_once: bool = False) -> Iterator[Callable[[float], object]]:
    """A progress bar on standard error, set by a share from 0 to 1.

    Where that is no terminal, it is written every 15 s, or with `at_once` every 2 s.
    """
    from tqdm import tqdm

    layout = "{desc} {percentage:3.0f}% |{bar:30}| {elapsed}<{remaining}"
    on_terminal = sys.stderr.isatty()
    pace = (
        {"delay": 0.5, "mininterval": 0.1}
        if on_terminal
        else {"delay": 0.01 if at_once else 15, "mininterval": 2 if at_once else 15}
    )
    with tqdm(desc=work, total=1000, bar_format=layout, leave=False, **pace) as bar:
        yield lambda share: bar.update(round(1000 * share) - bar.n)


def print_selection(event: "Selected") -> None:
    from tqdm import tqdm

    label, selection = "(none)" if event.symbol is None else event.symbol, event.selection
    line = f"{label:>12}  {selection.flashes:3d} flashes  {selection.confidence:4.0%}"
    write = tqdm.write if sys.stderr.isatty() else print  # above the bar, if one is drawn
    text = event.text[-40:].rpartition("\n")[2]
    write(_printable(f"{line}  {text}"))
    if event.said:
        write(_printable(f"{'said':>12}: {event.said}"))
    sys.stdout.flush()

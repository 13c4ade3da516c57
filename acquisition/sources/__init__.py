"""Sources of samples, and the table of those that `--source` can name."""

from collections.abc import Callable
from dataclasses import dataclass, field

from acquisition.errors import SourceError
from acquisition.montage import Montage
from acquisition.sources.base import Source
from acquisition.sources.simulated import SimulatedSource


@dataclass(frozen=True)
class Setup:
    """An amplifier and how it is wired.

    Attributes
    ----------
    source
        A key of `SOURCES`, perhaps followed by a colon and the name of a stream or board.
    options
        What that kind of source needs to connect, such as BrainFlow's `serial_port`.
    """

    source: str = "simulated"
    montage: Montage = field(default_factory=Montage)
    options: dict[str, str] = field(default_factory=dict)


SOURCES: dict[str, Callable[[str, Setup], Source]] = {
    "simulated": lambda _, setup: SimulatedSource.from_options(setup.options),
}


def make_source(setup: Setup) -> Source:
    """The source that a set-up names, not yet connected."""
    kind, _, name = setup.source.partition(":")
    if kind not in SOURCES:
        raise SourceError(f"no source is called {kind!r}: choose from {', '.join(SOURCES)}")
    return SOURCES[kind](name, setup)

"""Sources of samples, and the table of those that `--source` can name."""

import logging
from collections.abc import Callable
from dataclasses import dataclass, field

from acquisition.errors import SourceError
from acquisition.montage import Montage
from acquisition.sources.base import Source
from acquisition.sources.simulated import SimulatedSource

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Setup:
    """An amplifier and how it is wired.

    Attributes
    ----------
    source
        A key of `SOURCES`, perhaps followed by a colon and the name of a stream or board.
    options
        What that kind of source needs to connect, such as BrainFlow's `serial_port`.
    markers
        Whether to publish the flashes and selections over LSL. They tell what the person types.
    """

    source: str = "simulated"
    montage: Montage = field(default_factory=Montage)
    options: dict[str, str] = field(default_factory=dict)
    markers: bool = False


def _lsl(name: str, setup: Setup) -> Source:
    from acquisition.sources.lsl import LslSource

    if setup.options:
        raise SourceError("an LSL stream takes no options: set them in the amplifier's program")
    return LslSource(name, setup.montage, setup.markers)


def _brainflow(name: str, setup: Setup) -> Source:
    from acquisition.sources.brainflow import BrainFlowSource

    return BrainFlowSource(name, setup.montage, setup.options)


def _simulated(name: str, setup: Setup) -> Source:
    if name:
        log.warning("The name %s cannot apply: there is only one simulated source.", name)
    return SimulatedSource.from_options(setup.options, setup.montage)


SOURCES: dict[str, Callable[[str, Setup], Source]] = {
    "lsl": _lsl,
    "brainflow": _brainflow,
    "simulated": _simulated,
}


def make_source(setup: Setup) -> Source:
    """The source that a set-up names, not yet connected."""
    kind, _, name = setup.source.partition(":")
    if kind not in SOURCES:
        raise SourceError(f"no source is called {kind!r}: choose from {', '.join(SOURCES)}")
    return SOURCES[kind](name, setup)

"""What can be connected to, now."""

import logging
from dataclasses import dataclass

from acquisition.boards import eeg_boards
from acquisition.errors import SourceError

log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Found:
    """`source` is what `--source` takes."""

    source: str
    kind: str
    channels: int
    rate_hz: float


def lsl_streams() -> list[Found]:
    """The streams of samples that answer within a second. Without liblsl, none, and a warning."""
    try:
        from acquisition import lsl
    except SourceError as error:
        log.warning("%s", error)
        return []
    return [
        Found(
            f"lsl:{s.name()}", f"{s.type()} on {s.hostname()}", s.channel_count(), s.nominal_srate()
        )
        for s in lsl.find_streams()
        if lsl.has_samples(s)
    ]


def brainflow_boards() -> list[Found]:
    """Every board that BrainFlow can drive; it cannot tell which are plugged in."""
    return [
        Found(
            f"brainflow:{name}",
            board.name,
            sum(not s.is_counter for s in board.signals.values()),
            board.rate_hz,
        )
        for name, board in eeg_boards().items()
    ]

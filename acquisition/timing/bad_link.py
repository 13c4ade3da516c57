"""A link that loses packets and whose clock steps, on purpose: to rehearse with, and to test."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from acquisition.stream import Chunk


@dataclass(frozen=True)
class Mischief:
    """What the link does.

    Attributes
    ----------
    lose, packet
        The share of packets that are lost, and the samples in each.
    stamps
        Each sample's "exact" time; the "arrival" of its packet, `jitter_s` late on average; or
        "counted" from the number of samples that were sent.
    steps_s, every_s
        Lasting steps of the stamps, one after another.
    """

    lose: float = 0.0
    packet: int = 12
    stamps: str = "exact"
    steps_s: Sequence[float] = ()
    every_s: float = 20.0
    jitter_s: float = 0.002


class BadLink:
    """Takes samples with their true times. `lost` counts those that it has dropped."""

    def __init__(self, mischief: Mischief, rate_hz: float, seed: int | None = None) -> None:
        self.lost = 0
        self._mischief = mischief
        self._rate_hz = rate_hz
        self._rng = np.random.default_rng(seed)
        self._held: Chunk | None = None
        self._taken = 0
        self._arrived_s = -np.inf

    def carry(self, chunk: Chunk) -> Chunk:
        """What arrives of the packets that are now full."""
        mischief, size = self._mischief, self._mischief.packet
        if self._held:
            chunk = Chunk(*map(np.concatenate, zip(self._held, chunk, strict=True)))
        count = len(chunk.stamps_s) // size * size
        samples, stamps_s = (part[:count] for part in chunk)
        self._held = Chunk(*(part[count:] for part in chunk))
        kept = np.repeat(self._rng.random(count // size) >= mischief.lose, size)
        if mischief.stamps == "arrival" and count:
            ends_s = stamps_s[size - 1 :: size] + self._rng.exponential(
                mischief.jitter_s, count // size
            )
            ends_s = np.maximum.accumulate(np.maximum(ends_s, self._arrived_s))  # none overtakes
            stamps_s, self._arrived_s = np.repeat(ends_s, size), ends_s[-1]
        elif mischief.stamps == "counted":
            stamps_s = stamps_s - (self.lost + np.cumsum(~kept)) / self._rate_hz
        steps = (self._taken + np.arange(count)) // round(mischief.every_s * self._rate_hz)
        stamps_s = stamps_s + np.cumsum([0, *mischief.steps_s]).take(steps, mode="clip")
        self._taken += count
        self.lost += int((~kept).sum())
        return Chunk(samples[kept], stamps_s[kept])

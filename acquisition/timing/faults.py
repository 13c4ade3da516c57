"""What a link did to a stream, in words that name the cause."""

from dataclasses import dataclass
from typing import Self

from acquisition.recording import Recording
from acquisition.stream import Chunk
from acquisition.timing.timeline import Timeline

HARMFUL_LOSS = 0.002
CHECK_THE_LINK = "Bring the receiver nearer, charge the battery, and check the cables"


@dataclass(frozen=True)
class LinkFaults:
    """`astray` says why the stamps were not used, if they were not."""

    samples: int = 0
    lost: int = 0
    stalls: int = 0
    mended_steps_s: tuple[float, ...] = ()
    open_steps_s: tuple[float, ...] = ()
    astray: str = ""

    @classmethod
    def of(cls, recording: Recording, timeline: Timeline | None = None) -> Self:
        """`timeline` is one that has been through the recording already."""
        if not timeline:
            timeline = Timeline(recording.info.rate_hz, recording.info.counter)
            timeline.time_all(Chunk(recording.samples, recording.stamps_s))
        lost = 0 if recording.pauses_left_out else timeline.lost
        steps_s = recording.mended_steps_s, recording.open_steps_s
        return cls(len(recording.stamps_s), lost, timeline.stalls, *steps_s)

    def __add__(self, other: "LinkFaults") -> "LinkFaults":
        return LinkFaults(
            *(a + b for a, b in zip(vars(self).values(), vars(other).values(), strict=True))
        )

    @property
    def steps_s(self) -> list[float]:
        return [*self.mended_steps_s, *self.open_steps_s]

    def causes(self) -> list[tuple[str, str]]:
        """Each fault with its remedy, the most harmful first."""
        share = self.lost / max(1, self.samples + self.lost)
        one_clock = "Stop the clock of the amplifier's computer from being set"
        found = [
            (
                self.open_steps_s,
                f"The stamps step by {_list(self.open_steps_s)}, so flashes may be mistimed.",
                one_clock,
            ),
            (
                share >= HARMFUL_LOSS,
                f"{share:.1%} of the samples were lost on the way.",
                CHECK_THE_LINK,
            ),
            (
                self.stalls,
                f"The data stalled {self.stalls} time{'s' * (self.stalls > 1)}.",
                CHECK_THE_LINK,
            ),
            (self.astray, self.astray, "Measure the delay"),
            (
                self.mended_steps_s,
                f"The stamps stepped by {_list(self.mended_steps_s)}, which was corrected.",
                one_clock,
            ),
        ]
        return [(cause, remedy) for happened, cause, remedy in found if happened]

    def advice(self) -> list[str]:
        return [f"{cause} {remedy}." for cause, remedy in self.causes()]


def _list(steps_s: tuple[float, ...]) -> str:
    return ", ".join(f"{step_s:+.2f} s" for step_s in steps_s[-3:])

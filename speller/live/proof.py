"""Gathers, from the parts that do the work, the proof that the person could choose Help."""

from collections import deque
from dataclasses import dataclass, replace

from speller.engine import events
from speller.engine.events import Event, Interrupted, Prompted, Scored, Selected
from speller.safety.watch import Proof

RECENT_FLASHES = 20
LEAST_SHARE = 0.5  # of the recent flashes that are usable, and of a trial's that are good
LONGEST_GAP_S = 1.5  # between two scored flashes, beyond the time from one flash to the next
EPOCH_S = 1.0  # from a flash until it is scored


@dataclass(frozen=True)
class Conditions:
    """What holds at the moment at which a flash is scored."""

    seen: bool
    has_electrodes: bool
    can_select: bool


class Prover:
    """Counts the good flashes of each trial. One is good if all of this holds.

    1. It was shown, in a window that can be seen.
    2. Its page has Help, or a key that leads to it.
    3. It gave a usable epoch, as most recent flashes did, from enough electrodes.
    4. The decoder that scored it is able to select.

    Attributes
    ----------
    proof
        The latest. Any thread may read it.
    """

    def __init__(self, period_s: float) -> None:
        self.proof = Proof()
        self.has_help = self.is_readable = True
        self._gap_s = period_s + LONGEST_GAP_S
        self._usable: deque[bool] = deque(maxlen=RECENT_FLASHES)
        self._good: list[bool] = []
        self._good_s = self._scored_s = self._pause_left_s = 0.0

    def hear(self, event: Event, conditions: Conditions, now_s: float) -> None:
        match event:
            case Prompted(prompt=prompt) | Selected(prompt=prompt) if prompt.by_switch:
                pass
            case Prompted(prompt=prompt):
                self.has_help, self._good = bool(prompt.help_cells), []
                self._scored_s, self._pause_left_s = now_s, prompt.pause_s + EPOCH_S
                self.proof = Proof(self.proof.served_s, now_s, 0.0, self._pause_left_s)
            case Scored(usable=usable):
                self._usable.append(usable)
                self.is_readable = sum(self._usable) >= LEAST_SHARE * len(self._usable)
                self._count(usable and self._holds(conditions), now_s)
            case Selected() | Interrupted(reason=events.SWITCH) if self._is_mostly_good:
                if conditions.can_select:  # the search may have failed on this very trial
                    self.proof = replace(self.proof, served_s=self._good_s, good_s=0.0)

    @property
    def _is_mostly_good(self) -> bool:
        return sum(self._good) >= LEAST_SHARE * max(1, len(self._good))

    def _holds(self, conditions: Conditions) -> bool:
        has_signal = self.is_readable and conditions.has_electrodes
        return conditions.seen and self.has_help and has_signal and conditions.can_select

    def _count(self, is_good: bool, now_s: float) -> None:
        """A good flash proves the time since the last one, and once in a trial the pause too."""
        elapsed_s = min(now_s - self._scored_s, self._gap_s + self._pause_left_s)
        self._pause_left_s -= max(0, elapsed_s - self._gap_s)
        self._scored_s = now_s
        self._good.append(is_good)
        if is_good:
            self._good_s = now_s
            self.proof = replace(self.proof, good_s=self.proof.good_s + elapsed_s)

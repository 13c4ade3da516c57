"""The rule: the speller calls, unless it has fresh proof that the person could choose Help.

A trial that has served the person proves all the time up to its end. The trial in hand is trusted
for as many seconds as its flashes have been good. If it breaks off, the first such trial keeps
those seconds and later ones lose them. So one stall calls nobody, and stalls that let no trial
finish do.
"""

from dataclasses import dataclass, field

from speller.safety.calls import Cause

CUT_OFF_S = 30.0
SLACK_S = 4.0  # beyond the cut-off time, for the flashes to get going again after a fault
STARTING_S = 4.0  # beyond that, for the first flashes of a run


@dataclass(frozen=True)
class Proof:
    """What a run has shown so far. Times are those of `time.monotonic`, which processes share.

    Attributes
    ----------
    served_s
        The last good flash of the last trial that ended with most of its flashes good.
    trial_s
        When the trial in hand began.
    good_s
        For how many seconds that trial has been good.
    pause_s
        The time from its beginning to its first scored flash, if all is well.
    """

    served_s: float = 0.0
    trial_s: float = 0.0
    good_s: float = 0.0
    pause_s: float = 0.0


@dataclass
class Watch:
    """The whole state of the watch over one person, so that a new watchdog can take it over.

    Attributes
    ----------
    proven_s
        Up to when the person could choose Help, not counting the trial in hand.
    helping, cut_off
        Whether HELP is open, and whether PLEASE COME is. HELP is shown first.
    chiming
        Whether the person has asked for someone, with no urgency. It is shown last.
    ended
        True from a deliberate end of the watch until the next run. HELP stays open.
    """

    cut_off_s: float
    proven_s: float
    helping: bool = False
    cut_off: bool = False
    ended: bool = False
    cause: Cause = Cause.UNKNOWN
    proof: Proof = field(default_factory=Proof)
    chiming: bool = False
    _served_s: float = 0.0
    _has_flashed: bool = False
    _has_broken: bool = False
    _is_restarted: bool = False
    _lent_s: float = 0.0

    @property
    def patience_s(self) -> float:
        """How long the person may go without proof. It always outlasts the pause before a trial."""
        return max(self.cut_off_s, self.proof.pause_s) + SLACK_S

    @property
    def deadline_s(self) -> float:
        return self.proven_s + self.proof.good_s + self.patience_s

    def hear(self, proof: Proof, cause: Cause | None, now_s: float) -> None:
        """Take the latest proof, which may be the same as before, and decide on PLEASE COME."""
        before, self.proof = self.proof, proof
        is_new_trial = proof.trial_s != before.trial_s
        has_served = proof.served_s > self._served_s
        self._served_s = max(self._served_s, proof.served_s)
        if has_served and self._is_restarted:
            self._is_restarted, self._lent_s = False, before.good_s
            self.proven_s += self._lent_s
        elif has_served:
            self.proven_s, self._lent_s, self.cause = proof.served_s, 0.0, Cause.UNKNOWN
            self.cut_off = self._has_broken = False
        elif is_new_trial and before.good_s and not self._has_broken:
            self.proven_s, self._has_broken = self.proven_s + before.good_s, True
        if proof.good_s and proof != before and not self._has_flashed:  # a slow start is forgiven
            self.proven_s, self._has_flashed = max(self.proven_s, now_s - proof.good_s), True
        self.cause = cause or self.cause
        self.ended &= not (is_new_trial and proof.trial_s)
        if self.ended:
            self.excuse(self.patience_s + STARTING_S, now_s)
        self.cut_off |= now_s > self.deadline_s

    def distrust_restart(self) -> None:
        """Help may take two selections, so a new speller's first trial is only taken on trust."""
        self.proven_s -= self._lent_s
        self._is_restarted, self._lent_s = True, 0.0

    def excuse(self, seconds: float, now_s: float) -> None:
        """No PLEASE COME for so long. A trial that serves the person ends the excuse early."""
        self.proven_s = now_s + seconds - self.proof.good_s - self.patience_s
        self._served_s, self._lent_s = now_s, 0.0
        self.cut_off = self._has_flashed = self._has_broken = self._is_restarted = False

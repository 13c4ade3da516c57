"""What the engine is asked to do, one trial after another."""

from dataclasses import dataclass

import numpy as np

from acquisition.recording import Trial
from processing.base import Array
from processing.model import Model
from speller.engine.decision import Decision, Selection, Stopping
from speller.engine.draft import Draft, Edit
from speller.engine.layout import Page
from speller.engine.rest_decision import RestDecision, WatchedKey


@dataclass(frozen=True, eq=False)
class Prompt:
    """One trial's matrix, and how to decide on it.

    Attributes
    ----------
    pause_s
        The time before the first flash.
    line
        The end of the text so far.
    draft
        The message in hand.
    cue
        In calibration, the cell to look at.
    learning
        Whether there is no model that fits yet.
    watched
        While resting, the keys that are watched.
    help_cells
        The keys that are Help, or else lead to it.
    by_switch
        Whether the page is only the key that the person's switch has selected.
    private
        Whether the trial must leave no trace. `draft` is then masked.
    sign
        Words for the room, to be shown large.
    model
        A model that takes over from this trial on.
    script
        In a replay, the flashes that were shown, without their labels.
    """

    page: Page
    prior: tuple[float, ...]
    stopping: Stopping
    pause_s: float = 2.0
    line: str = ""
    draft: Draft = Draft()
    cue: int | None = None
    resting: bool = False
    learning: bool = False
    watched: tuple[WatchedKey, ...] = ()
    help_cells: tuple[int, ...] = ()
    by_switch: bool = False
    private: bool = False
    sign: str = ""
    model: Model | None = None
    script: Trial | None = None

    def decision(self, limit: int) -> Decision | RestDecision:
        if self.watched:
            return RestDecision(self.watched, len(self.page.keys), limit)
        return Decision(self.prior, self.stopping, limit)


@dataclass(frozen=True, eq=False)
class Evidence:
    """The flashes that a decision used, and their epochs."""

    trial: Trial
    epochs: Array


NO_EVIDENCE = Evidence(Trial(()), np.empty(0))


class Task:
    """A series of prompts. This one has none, for a run that only watches the signal."""

    said = ""  # aloud, by the last selection
    edit = Edit()  # that the last selection has for another program

    @property
    def hides_history(self) -> bool:
        return False

    @property
    def volume(self) -> float:
        return 1.0

    @property
    def draft(self) -> Draft:
        return Draft(self.text)

    @property
    def text(self) -> str:
        return ""

    @property
    def share_done(self) -> float | None:
        """From 0 to 1, for a task whose end is known."""
        return None

    def next_prompt(self) -> Prompt | None:
        """The trial to run, or None at the end. Asked again if a trial is interrupted."""
        return None

    def switch_prompt(self) -> Prompt | None:
        """What a press of the switch selects now, if anything."""
        return None

    def preview(self) -> Prompt | None:
        """What to show while no trial can begin."""
        return None

    def pause(self, paused: bool) -> bool:
        """Hear whether the carer has paused the run. Returns whether it may flash all the same."""
        return not paused

    @property
    def prompt_is_stale(self) -> bool:
        """Whether the current trial must be abandoned, as after a pause or an answered call."""
        return False

    @property
    def can_select(self) -> bool:
        """Whether a person who attends, with a sound signal, would have their key selected."""
        return False

    def review(self, prompt: Prompt, selection: Selection, evidence: Evidence) -> Selection:
        """The selection that counts. A task that learns may overrule the decoder's."""
        return selection

    def conclude(self, prompt: Prompt, selection: Selection, evidence: Evidence) -> None:
        """Act on the end of a trial."""

    def close(self) -> None:
        """Release the task's processes and locks."""


def uniform_prior(page: Page) -> tuple[float, ...]:
    return (1 / len(page.keys),) * len(page.keys)

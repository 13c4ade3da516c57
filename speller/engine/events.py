"""What the engine tells its listeners. Trials are numbered from 0."""

from collections.abc import Callable
from dataclasses import dataclass, field

from acquisition.recording import Flash
from speller.engine.decision import Selection
from speller.engine.draft import MASK, Draft, Edit
from speller.engine.layout import Action, Key
from speller.engine.task import Prompt

SWITCH = "the person has pressed their switch"  # a reason to be interrupted


@dataclass(frozen=True)
class Prompted:
    trial: int
    time_s: float
    prompt: Prompt
    per_sequence: int


@dataclass(frozen=True)
class Flashed:
    """A flash reached the screen, `late_s` after its deadline and `dropped` frames."""

    trial: int
    flash: Flash
    late_s: float = 0.0
    dropped: int = 0


@dataclass(frozen=True)
class Scored:
    """The next flash's log-likelihood ratio; None if it was not usable, or there is no model."""

    score: float | None
    usable: bool
    private: bool = False


@dataclass(frozen=True)
class Selected:
    """A trial ended; `text` is the whole text after it, and `said` what it says aloud.

    `edit` is for the program that the person types into. Only it holds what is written in private.
    """

    trial: int
    time_s: float
    prompt: Prompt
    selection: Selection
    text: str
    draft: Draft = Draft()
    said: str = ""
    edit: Edit = field(default_factory=Edit, repr=False)

    @property
    def key(self) -> Key | None:
        cell = self.selection.cell
        return None if cell is None else self.prompt.page.keys[cell]

    @property
    def symbol(self) -> str | None:
        """The key's label, for whatever is printed or kept."""
        if not self.key:
            return None
        is_secret = self.prompt.private and self.key.action not in (Action.PRIVATE, Action.ALARM)
        return MASK if is_secret else self.key.label


@dataclass(frozen=True)
class Interrupted:
    trial: int
    time_s: float
    reason: str


Event = Prompted | Flashed | Scored | Selected | Interrupted
Listener = Callable[[Event], None]

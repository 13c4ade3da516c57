"""All that can be set for a person."""

from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

from acquisition import Setup
from speller.engine.stimuli import Stimuli
from speller.errors import check_range
from speller.safety.watch import CUT_OFF_S
from speller.writing.settings import Writing


@dataclass(frozen=True)
class Care:
    """How a person is looked after.

    Attributes
    ----------
    cut_off_s
        How long they may be unable to call, before the speller calls for them.
    record
        Whether their runs are recorded.
    switch
        The name of the key or the mouse button that is their switch, or "".
    """

    cut_off_s: float = CUT_OFF_S
    record: bool = True
    switch: str = ""

    def __post_init__(self) -> None:
        check_range("the seconds before the speller calls", self.cut_off_s, 1, 600)


@dataclass(frozen=True)
class Settings:
    """All of a person's settings, which change in one step with the model in use.

    Attributes
    ----------
    setup
        The amplifier that goes with that model.
    model
        Its file's name, or "" for none. Format 1 had no such choice: None stands for the latest.
    """

    stimuli: Stimuli = field(default_factory=Stimuli)
    writing: Writing = field(default_factory=Writing)
    setup: Setup | None = None
    care: Care = field(default_factory=Care)
    model: str | None = None


Group = TypeVar("Group", bound=Any)


def unpublished(settings: Settings) -> Settings:
    """The settings without LSL markers, which reveal what is typed and are never stored."""
    return replace(settings, setup=settings.setup and replace(settings.setup, markers=False))


def with_changes(settings: Group, before: Group, after: Group) -> Group:
    """The settings, with each value that differs between `before` and `after` as in `after`.

    It saves a change without saving what flags have set for one run.
    """
    changes = {}
    for name, new in vars(after).items():
        old, own = getattr(before, name), getattr(settings, name)
        if new != old:
            is_group = isinstance(new, Stimuli | Writing | Care)
            changes[name] = with_changes(own, old, new) if is_group else new
    return replace(settings, **changes)

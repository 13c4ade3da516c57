"""All that can be set for a person."""

from dataclasses import dataclass, field

from acquisition import Setup
from speller.engine.stimuli import Stimuli
from speller.writing.settings import Writing


@dataclass(frozen=True)
class Settings:
    """All of a person's settings. `setup` is the amplifier that they used last."""

    stimuli: Stimuli = field(default_factory=Stimuli)
    writing: Writing = field(default_factory=Writing)
    setup: Setup | None = None

"""What can be set for a person. Each setting is checked where it is made."""

from collections.abc import Collection
from dataclasses import dataclass, field
from typing import Any

from acquisition import Setup
from speller.errors import SpellerError
from speller.paradigms import PARADIGMS

STYLES = ("brighten", "colour", "face")
LANGUAGES = {"en": "English", "es": "Spanish", "fr": "French", "de": "German", "none": "None"}
PHRASES = (
    "Thank you.",
    "I am in pain.",
    "I am thirsty.",
    "I am too hot.",
    "I am too cold.",
    "Please turn me.",
    "I need suction.",
    "Please wait.",
)


def _check_range(name: str, value: float | None, least: float, most: float) -> None:
    if value is not None and not least <= value <= most:
        raise SpellerError(f"{name} must be from {least:g} to {most:g}, not {value:g}")


def _check_choice(name: str, value: str, choices: Collection[str]) -> None:
    if value not in choices:
        raise SpellerError(f"no {name} is called {value!r}: choose from {', '.join(choices)}")


@dataclass(frozen=True)
class Stimuli:
    """How the matrix flashes.

    Attributes
    ----------
    size
        The matrix's share of the room that it has.
    contrast
        From 0, where a flash changes nothing, to 1.
    picture
        The person's own picture, for the style "face".
    photodiode
        Whether a patch in the corner flashes too.
    """

    paradigm: str = "row-column"
    style: str = "brighten"
    on_ms: float = 62.5
    off_ms: float = 125.0
    size: float = 1.0
    contrast: float = 0.8
    picture: str = ""
    photodiode: bool = False

    def __post_init__(self) -> None:
        _check_choice("paradigm", self.paradigm, PARADIGMS)
        _check_choice("flash style", self.style, STYLES)
        _check_range("the flash in ms", self.on_ms, 15, 1000)
        _check_range("the gap between flashes in ms", self.off_ms, 15, 1000)
        _check_range("the size", self.size, 0.3, 1)
        _check_range("the contrast", self.contrast, 0.2, 1)

    @property
    def period_s(self) -> float:
        return (self.on_ms + self.off_ms) / 1000

    def shaping(self) -> dict[str, Any]:
        """The settings that shape the response, which a model should therefore remember."""
        names = ("paradigm", "style", "on_ms", "off_ms", "size", "contrast")
        return {name: getattr(self, name) for name in names}


@dataclass(frozen=True)
class Writing:
    """How selections become text.

    Attributes
    ----------
    error_rate
        The accepted share of wrong selections; by default, what suits the calibration.
    sequences
        A fixed count for every selection, in place of stopping when sure.
    learn
        Whether the decoder is refitted while in use.
    type_elsewhere
        Whether the text is also typed into the program that has the keyboard focus.
    """

    layout: str = "writing"
    language: str = "en"
    error_rate: float | None = None
    sequences: int | None = None
    capitals: bool = False
    phrases: tuple[str, ...] = PHRASES
    learn: bool = True
    type_elsewhere: bool = False

    def __post_init__(self) -> None:
        _check_choice("language", self.language, LANGUAGES)
        _check_range("the error rate", self.error_rate, 0.001, 0.5)
        _check_range("the number of sequences", self.sequences, 1, 100)


@dataclass(frozen=True)
class Settings:
    """All of a person's settings. `setup` is the amplifier that they used last."""

    stimuli: Stimuli = field(default_factory=Stimuli)
    writing: Writing = field(default_factory=Writing)
    setup: Setup | None = None

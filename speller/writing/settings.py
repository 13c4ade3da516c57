"""The settings of free spelling."""

from dataclasses import dataclass

from speller.errors import check_choice, check_range
from speller.writing.language.corpus import languages, load_traits

LANGUAGES = {**{code: load_traits(code).name for code in languages()}, "none": "None"}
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
    predictor
        "builtin", the name of a neural one, or its folder.
    blocked
        Words that are never suggested.
    """

    layout: str = "writing"
    language: str = "en"
    error_rate: float | None = None
    sequences: int | None = None
    capitals: bool = False
    phrases: tuple[str, ...] = PHRASES
    learn: bool = True
    type_elsewhere: bool = False
    predictor: str = "builtin"
    blocked: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        check_choice("language", self.language, LANGUAGES)
        check_range("the error rate", self.error_rate, 0.001, 0.5)
        check_range("the number of sequences", self.sequences, 1, 100)

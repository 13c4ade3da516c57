"""The settings of free spelling."""

from dataclasses import dataclass

from speller.audio.voice import VoiceSettings
from speller.engine.draft import Draft
from speller.engine.layout import Layout, load_layout
from speller.errors import check_choice, check_range
from speller.languages import NONE, codes, load_language
from speller.writing import night
from speller.writing.topics import TOPICS, Topic

PAUSE_S = 2.0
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
    removed_phrases
        Sentences that do not become quick phrases, however often they are written.
    send_enter
        Whether New line presses Enter in that program.
    pause_s
        Before the flashes of each selection.
    voice
        A Piper voice's name or file, or "" for the system's.
    visitors
        Whether the history and the person's own words are hidden.
    night_hours
        Such as "22:00-07:00", or "" if night comes only from the menu.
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
    removed_phrases: tuple[str, ...] = ()
    sentence_case: bool = False
    send_enter: bool = False
    pause_s: float = PAUSE_S
    voice: str = ""
    voice_speed: float = 1.0
    volume: float = 0.8
    topics: tuple[Topic, ...] = TOPICS
    visitors: bool = False
    night_hours: str = ""
    night_brightness: float = night.BRIGHTNESS

    def __post_init__(self) -> None:
        check_choice("language", self.language, [*codes(), NONE])
        check_range("the error rate", self.error_rate, 0.001, 0.5)
        check_range("the number of sequences", self.sequences, 1, 100)
        check_range("the pause in seconds", self.pause_s, 1, 10)
        check_range("the voice's speed", self.voice_speed, 0.5, 2)
        check_range("the volume", self.volume, 0.2, 1)
        check_range("the night's brightness", self.night_brightness, night.DIMMEST, night.BRIGHTEST)
        if self.night_hours:
            night.span(self.night_hours)

    @property
    def voice_settings(self) -> VoiceSettings:
        return VoiceSettings(self.language, self.voice, self.voice_speed, self.volume)

    def load_layout(self) -> Layout:
        capitals = self.capitals and not self.sentence_case
        return load_layout(self.layout, capitals=capitals, language=self.language)

    def draft(self, head: str = "", tail: str = "") -> Draft:
        words = load_language(self.language).capital_words if self.sentence_case else ()
        return Draft(head, tail, head.endswith(" "), False, self.sentence_case, words)

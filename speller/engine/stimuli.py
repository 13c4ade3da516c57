"""The settings of the flashes."""

from dataclasses import dataclass
from typing import Any

from speller.engine.paradigms import PARADIGMS
from speller.errors import check_choice, check_range

STYLES = ("brighten", "colour", "face")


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
        check_choice("paradigm", self.paradigm, PARADIGMS)
        check_choice("flash style", self.style, STYLES)
        check_range("the flash in ms", self.on_ms, 15, 1000)
        check_range("the gap between flashes in ms", self.off_ms, 15, 1000)
        check_range("the size", self.size, 0.3, 1)
        check_range("the contrast", self.contrast, 0.2, 1)

    @property
    def period_s(self) -> float:
        return (self.on_ms + self.off_ms) / 1000

    def response_settings(self) -> dict[str, Any]:
        """The settings that shape the response, which a model should therefore remember."""
        names = ("paradigm", "style", "on_ms", "off_ms", "size", "contrast")
        return {name: getattr(self, name) for name in names}

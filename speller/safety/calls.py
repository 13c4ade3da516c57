"""The calls, their causes, and who can end one. Every sentence here has its translations."""

from dataclasses import dataclass
from enum import StrEnum

from speller.languages import translate


class Cause(StrEnum):
    """What is wrong, and what to do. A cause explains a call, and never decides one."""

    UNKNOWN = "The cause is unknown. Check the screen, the cap and the amplifier."
    STARTING = "The speller has not finished starting. Check the screen, the cap and the amplifier."
    NO_AMPLIFIER = "The amplifier cannot be found. Switch it on, and start its program."
    AMPLIFIER = "The amplifier has stopped. Check its cable and battery."
    ELECTRODES = "The electrodes give no signal. Check the cap and its cable."
    DISTURBED = "The signal is too disturbed to read. Check the electrodes."
    HIDDEN = "The keys cannot be seen. Bring the speller's window to the front."
    HALTED = "The flashing was stopped. Press Resume."
    NOT_SPELLING = "Spelling was stopped. Start it again."
    NO_HELP = "These keys have no Help. Choose another layout."
    NO_MODEL = "There is no calibration. Open the speller, and calibrate."
    NO_RESPONSE = "No response to the flashes has been found. Check the electrodes, and calibrate."
    STUCK = "The speller is stuck. Close it, and start it again."
    FAILED = "The speller has met an error. Start it again."
    CRASHED = "The speller has crashed or frozen. If it does not come back, start it again."


class Ending(StrEnum):
    """Who or what has ended a call, or the watch."""

    CARER = "A carer has answered."
    PERSON = "The person has cancelled it."
    PROOF = "The speller works again."
    COMMAND = "The command has ended."
    SIGNAL = "The speller was told to quit."


@dataclass(frozen=True)
class Call:
    """The person's HELP or their chime; or, with a `cause`, the speller's own PLEASE COME."""

    name: str
    language: str
    cause: Cause | None = None
    is_chime: bool = False

    @property
    def own(self) -> bool:
        return self.cause is not None

    @property
    def title(self) -> str:
        title = "Not urgent" if self.is_chime else "PLEASE COME" if self.own else "HELP"
        return translate(title, self.language)

    @property
    def words(self) -> str:
        if self.is_chime:
            return translate("{name} would like someone to come.", self.language, name=self.name)
        if not self.cause:
            return translate("{name} is calling for help.", self.language, name=self.name)
        plea = translate("{name} cannot call for help.", self.language, name=self.name)
        return f"{plea} {translate(self.cause.value, self.language)}"


class HelpCall:
    """The person's call for help and their chime, as their keys see them. This one calls nobody."""

    _is_open = _is_chiming = False

    @property
    def is_open(self) -> bool:
        return self._is_open

    def set(self, is_open: bool) -> None:
        """The person has chosen Help, or Cancel."""
        self._is_open = is_open

    @property
    def is_chiming(self) -> bool:
        return self._is_chiming

    def chime(self, on: bool) -> None:
        """The person has chosen Chime, or taken it back."""
        self._is_chiming = on

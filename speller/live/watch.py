"""The rule: at any moment the person can call for help, or else the speller is calling for them.

Whoever shows a run keeps the watch, so that it goes on when the session's thread hangs or dies.
"""

import math
import time
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

from speller.languages import translate
from speller.writing.rest import HelpCall

QUIET_S = 300.0  # for someone who has answered to put things right, before it calls again


@dataclass(frozen=True)
class Call:
    """`own` is true where the speller calls by itself. A `cause` is for the carer."""

    name: str
    own: bool
    cause: str = ""
    language: str = "en"

    @property
    def plea(self) -> str:
        state = "{name} cannot call for help." if self.own else "{name} is calling for help."
        return translate(state, self.language, name=self.name)

    @property
    def words(self) -> str:
        return f"{self.plea} {self.cause}".strip()


class Watch:
    """A person is cut off from the first trouble until a whole trial has been decided again.

    So stalls that come and go add up, and one that has passed calls nobody.

    Attributes
    ----------
    folder
        The person's, unless they are only simulated.
    on_duty
        Whether a run is meant to be going on.
    """

    def __init__(
        self,
        name: str,
        help_call: HelpCall,
        cut_off_s: float,
        folder: Path | None = None,
        now_s: Callable[[], float] = time.monotonic,
        language: str = "en",
    ) -> None:
        self.name = name
        self.help_call = help_call
        self.cut_off_s = cut_off_s
        self.folder = folder
        self.language = language
        self.on_duty = True
        self._now_s = now_s
        self._since_s, self._quiet_until_s = math.inf, -math.inf
        self._cause = ""

    @property
    def call(self) -> Call | None:
        if self.help_call.is_open:
            return Call(self.name, False, "", self.language)
        if cause := self._cause:
            return Call(self.name, True, cause, self.language)
        return None

    def trouble(self, cause: str, lasted_s: float = 0.0) -> None:
        """Hear that the person is cut off now, and has been for so long."""
        now_s = self._now_s()
        self._since_s = min(self._since_s, now_s - lasted_s)
        if now_s >= max(self._since_s + self.cut_off_s, self._quiet_until_s):
            self._cause = f"{cause[:1].upper()}{cause[1:].rstrip('.')}."

    def in_touch(self) -> None:
        self._since_s, self._quiet_until_s, self._cause = math.inf, -math.inf, ""

    def end(self, failure: Exception | None = None) -> None:
        """The run is over. A call for help stays open, and a failure calls at once."""
        if self.on_duty:
            self.on_duty = False
            self._cause = f"The speller has stopped: {failure}." if failure else ""

    def answer(self) -> None:
        """Someone has come."""
        if self.help_call.is_open:
            self.help_call.set(False)
        else:
            self._quiet_until_s, self._cause = self._now_s() + QUIET_S, ""

"""Types the person's text into whichever program has the keyboard focus."""

import logging
import math
import time

from speller.engine.events import Selected
from speller.engine.layout import Action
from speller.system.keystrokes import BACKSPACE, ENTER, keystrokes
from speller.system.notices import Notice

log = logging.getLogger(__name__)

TYPING_ELSEWHERE = "Typing into other programs"
ECHO_S = 0.4  # for which a key that we have pressed may still be heard
NOT_OURS = "The last change was not made in the other program: that text is not ours."


class Keyboard:
    """A listener that sends printable characters and Backspace, and Enter only if it may.

    It never deletes more than it has typed in the window that has the focus, since the last Enter
    and since Private was last turned on or off.
    """

    def __init__(self, sends_enter: bool = False) -> None:
        self._keys = keystrokes()
        self._sends_enter = sends_enter
        self._unmade = Notice(log, "Changes are made in the other program again.")
        self._typed = 0
        self._typing_s = (0.0, 0.0)
        self._window = self._keys.focus()

    def __call__(self, event: Selected) -> None:
        (removed, added), window = event.edit, self._keys.focus()
        if window != self._window or (event.key and event.key.action == Action.PRIVATE):
            self._window, self._typed = window, 0
        if not (removed or added):
            return
        self._unmade.set(NOT_OURS if removed > self._typed else "")
        if removed > self._typed:
            self._typed = 0
            return
        self._typing_s = time.monotonic(), math.inf
        try:
            self._type(removed, added)
        finally:
            self._typing_s = self._typing_s[0], time.monotonic() + ECHO_S

    def was_typing(self, time_s: float) -> bool:
        return self._typing_s[0] <= time_s <= self._typing_s[1]

    def close(self) -> None:
        self._unmade.withdraw()

    def _type(self, removed: int, added: str) -> None:
        for _ in range(removed):
            self._keys.tap(BACKSPACE)
            self._typed -= 1
        for character in added:
            enters = character == ENTER and self._sends_enter
            sent = self._keys.tap(character if character.isprintable() or enters else " ")
            self._typed = self._typed + 1 if sent and not enters else 0

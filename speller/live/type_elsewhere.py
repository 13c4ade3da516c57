"""Types the person's text into whichever program has the keyboard focus."""

import logging

from speller.engine.events import Selected
from speller.system.keystrokes import BACKSPACE, ENTER, keystrokes
from speller.writing.text.editing import change

log = logging.getLogger(__name__)

TYPING_ELSEWHERE = "Typing into other programs"


class Keyboard:
    """A listener that sends printable characters and Backspace, and Enter only if it may.

    It never deletes more than it has typed since the last Enter, in the window that has the focus.
    """

    def __init__(self, text: str, sends_enter: bool = False) -> None:
        self._keys = keystrokes()
        self._sends_enter = sends_enter
        self._text = text
        self._typed = 0
        self._window = self._keys.focus()

    def __call__(self, event: Selected) -> None:
        (removed, added), self._text = change(self._text, event.text), event.text
        if (window := self._keys.focus()) != self._window:
            self._window, self._typed = window, 0
        if removed > self._typed:
            log.warning("The last change was not made in the other program: that text is not ours.")
            self._typed = 0
            return
        for _ in range(removed):
            self._keys.tap(BACKSPACE)
            self._typed -= 1
        for character in added:
            enters = character == ENTER and self._sends_enter
            sent = self._keys.tap(character if character.isprintable() or enters else " ")
            self._typed = self._typed + 1 if sent and not enters else 0

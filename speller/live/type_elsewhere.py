"""Types the person's text into whichever program has the keyboard focus."""

from contextlib import suppress

from speller.engine.events import Selected
from speller.errors import SpellerError
from speller.writing.editing import change

TYPING_ELSEWHERE = "Typing into other programs"


class Keyboard:
    """A listener that sends printable characters and Backspace, and no other key.

    It never deletes more than it has typed: what was in the other program is not ours.
    """

    def __init__(self, text: str) -> None:
        try:
            from pynput import keyboard
        except ImportError as error:  # also what pynput raises where it has no display
            raise SpellerError(
                'typing into other programs needs a desktop, and pip install ".[keyboard]" '
                f"in the checkout ({str(error).splitlines()[0][:80]})"
            ) from error
        self._keyboard = keyboard.Controller()
        self._backspace = keyboard.Key.backspace
        self._text = text
        self._typed = 0

    def __call__(self, event: Selected) -> None:
        (removed, added), self._text = change(self._text, event.text), event.text
        removed = min(removed, self._typed)
        for _ in range(removed):
            self._keyboard.tap(self._backspace)
        self._typed -= removed
        for character in added:
            with suppress(self._keyboard.InvalidKeyException):
                self._keyboard.tap(character if character.isprintable() else " ")
                self._typed += 1

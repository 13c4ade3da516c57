"""Keys pressed for whichever program has the focus."""

import ctypes
import sys
import time
import weakref
from contextlib import suppress
from typing import Any

from speller.errors import SpellerError
from speller.system.display import is_wayland

BACKSPACE, ENTER = "\b", "\n"
SETTLING_S = 0.05  # for a program to look up a borrowed key, before that is given back


class Keystrokes:
    """Through pynput."""

    def __init__(self, keyboard: Any) -> None:
        self._controller = keyboard.Controller()
        self._special = {BACKSPACE: keyboard.Key.backspace, ENTER: keyboard.Key.enter}

    def focus(self) -> object:
        """Something that changes with the window that has it, where that can be told."""
        if sys.platform == "win32":
            return ctypes.windll.user32.GetForegroundWindow()
        return None

    def tap(self, character: str) -> bool:
        """Returns whether there was a key for it."""
        try:
            self._controller.tap(self._special.get(character, character))
        except self._controller.InvalidKeyException:
            return False
        return True


class _X11Keystrokes(Keystrokes):
    """Through XTest. pynput sends its letters as events that xterm, for one, throws away."""

    def __init__(self) -> None:
        from Xlib.display import Display

        self._display = Display()
        weakref.finalize(self, _hang_up, self._display)

    def focus(self) -> object:
        window = self._display.get_input_focus().focus
        return getattr(window, "id", window)

    def tap(self, character: str) -> bool:
        from Xlib import XK, X

        symbol = ord(character) if ord(character) < 256 else 0x1000000 + ord(character)
        symbol = {BACKSPACE: XK.XK_BackSpace, ENTER: XK.XK_Return}.get(character, symbol)
        first, last = self._display.display.info.min_keycode, self._display.display.info.max_keycode
        keys = dict(enumerate(self._display.get_keyboard_mapping(first, last - first + 1), first))
        locked = self._display.screen().root.query_pointer().mask & X.LockMask
        for code, symbols in keys.items():
            if symbol in symbols[:2]:
                shifted = (symbols[0] != symbol) != bool(locked and character.isalpha())
                self._press(*[self._display.keysym_to_keycode(XK.XK_Shift_L)] * shifted, code)
                return True
        if spare := next((code for code, symbols in keys.items() if not any(symbols)), None):
            self._display.change_keyboard_mapping(spare, [(symbol, symbol)])
            self._press(spare)
            time.sleep(SETTLING_S)
            self._display.change_keyboard_mapping(spare, [(0, 0)])
            self._display.sync()
        return bool(spare)

    def _press(self, *codes: int) -> None:
        from Xlib import X

        for kind, order in ((X.KeyPress, codes), (X.KeyRelease, codes[::-1])):
            for code in order:
                self._display.xtest_fake_input(kind, code)
        self._display.sync()


def _hang_up(display: Any) -> None:
    from Xlib.error import ConnectionClosedError

    with suppress(ConnectionClosedError):  # the server has done so first
        display.close()


def keystrokes() -> Keystrokes:
    try:
        from pynput import keyboard
    except ImportError as error:  # also what pynput raises where it has no display
        is_missing = isinstance(error, ModuleNotFoundError)
        need = 'pip install ".[keyboard]" in the checkout' if is_missing else "a desktop to type on"
        raise SpellerError(f"typing into other programs needs {need}") from error
    on_x11 = keyboard.Controller.__module__.endswith("xorg")
    return _X11Keystrokes() if on_x11 else Keystrokes(keyboard)


def typing_problem() -> str:
    """Why keys cannot be pressed in other programs, or ""."""
    if is_wayland():
        return "typing into other programs needs an X11 session, and this is Wayland"
    try:
        keystrokes()
    except SpellerError as error:
        return str(error)
    return ""

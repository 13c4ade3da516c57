"""Keys and mouse buttons by name, from our own windows and from other programs'."""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from PyQt5.QtCore import QEvent, Qt
from PyQt5.QtGui import QGuiApplication, QKeyEvent, QMouseEvent

from speller.errors import SpellerError
from speller.system.display import is_wayland

ESCAPE, MOUSE = "Escape", "Mouse "
PRESSES = (QEvent.Type.KeyPress, QEvent.Type.MouseButtonPress, QEvent.Type.MouseButtonDblClick)
BUTTONS = {1: "left", 2: "right", 4: "middle", 8: "back", 16: "forward"}  # by Qt's numbers
KEYS = {int(code): name[4:] for name, code in vars(Qt).items() if name.startswith("Key_")}
KEYS |= {Qt.Key.Key_Space: "Space", Qt.Key.Key_Return: "Enter"}

_NAMES = {
    name.casefold(): name for name in [*KEYS.values(), *(MOUSE + b for b in BUTTONS.values())]
}
_OTHER_NAMES = {  # pynput's, and the usual ones
    "esc": ESCAPE,
    "return": "Enter",
    "ctrl": "Control",
    "cmd": "Meta",
    "printscreen": "Print",
    **dict.fromkeys(["button8", "x1"], f"{MOUSE}back"),
    **dict.fromkeys(["button9", "x2"], f"{MOUSE}forward"),
}


def switch_name(given: str) -> str:
    """The name as it is stored. One that names no key, or the stop key, is refused."""
    if not (name := _known(given)):
        raise SpellerError(f"no key is called {given!r}: name one such as F9, Space or Mouse right")
    if name == ESCAPE:
        raise SpellerError("Escape stops the flashing, so it cannot be the switch")
    return name


def name_in(event: QEvent) -> str:
    """The key or the button of one of Qt's events, or ""."""
    if isinstance(event, QMouseEvent):
        return MOUSE + BUTTONS[int(event.button())] if int(event.button()) in BUTTONS else ""
    return _name_of_code(event.key()) if isinstance(event, QKeyEvent) else ""


class GlobalInput:
    """Tells `heard` a name and whether it is down, on another thread, whatever has the focus."""

    def __init__(self, heard: Callable[[str, bool], object], *, mouse: bool = False) -> None:
        self._heard = heard
        self._listener: Any = None
        if is_wayland() or QGuiApplication.platformName() == "offscreen":
            return
        with suppress(ImportError):
            import pynput

            self._listener = (
                pynput.mouse.Listener(on_click=self._click)
                if mouse
                else pynput.keyboard.Listener(
                    lambda key: self._key(key, True), lambda key: self._key(key, False)
                )
            )
            self._listener.start()

    @property
    def works(self) -> bool:
        """False without the `keyboard` extra, under Wayland, and on macOS without permission."""
        listener = self._listener
        return bool(listener and listener.is_alive() and getattr(listener, "IS_TRUSTED", True))

    def close(self) -> None:
        if self._listener and self._listener.is_alive():
            with suppress(Exception):  # it may be still starting, and its thread ends with ours
                self._listener.stop()

    def _key(self, key: Any, is_down: bool) -> None:
        name = getattr(key, "name", "").removesuffix("_l").removesuffix("_r").removeprefix("media_")
        self._heard(_known(name or getattr(key, "char", "") or ""), is_down)

    def _click(self, x: int, y: int, button: Any, is_down: bool) -> None:
        self._heard(_known(MOUSE + button.name) or _known(button.name), is_down)


def _known(name: str) -> str:
    if len(name) == 1:
        return _name_of_code(ord(name.upper() if len(name.upper()) == 1 else name))
    plain = name.casefold().replace("_", "")
    return _OTHER_NAMES.get(plain) or _NAMES.get(plain, "")


def _name_of_code(code: int) -> str:
    """Qt numbers a key that it has no name for by its character."""
    return KEYS.get(code) or (chr(code) if 0 < code < 0x10000 else "")

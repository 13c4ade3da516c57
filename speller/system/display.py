"""Whether a window can be opened. Standard library only: `run.py` asks before installing."""

import ctypes
import os
import sys
from collections.abc import Callable
from functools import cache

from speller.errors import SpellerError

# What Qt needs of a Linux system, as Debian and Ubuntu name it.
LIBRARIES = {
    "libGL.so.1": "libgl1",
    "libglib-2.0.so.0": "libglib2.0-0",
    "libfontconfig.so.1": "libfontconfig1",
    "libdbus-1.so.3": "libdbus-1-3",
    "libX11-xcb.so.1": "libx11-xcb1",
    "libxkbcommon-x11.so.0": "libxkbcommon-x11-0",
    "libxcb-glx.so.0": "libxcb-glx0",
    "libxcb-icccm.so.4": "libxcb-icccm4",
    "libxcb-image.so.0": "libxcb-image0",
    "libxcb-keysyms.so.1": "libxcb-keysyms1",
    "libxcb-randr.so.0": "libxcb-randr0",
    "libxcb-render-util.so.0": "libxcb-render-util0",
    "libxcb-shape.so.0": "libxcb-shape0",
    "libxcb-shm.so.0": "libxcb-shm0",
    "libxcb-sync.so.1": "libxcb-sync1",
    "libxcb-xfixes.so.0": "libxcb-xfixes0",
    "libxcb-xinerama.so.0": "libxcb-xinerama0",
    "libxcb-xkb.so.1": "libxcb-xkb1",
}


SOUND_PACKAGE = "libpulse-mainloop-glib0"
ALSO_NEEDED = ("fonts-dejavu-core", SOUND_PACKAGE)


def missing_packages() -> list[str]:
    missing = []
    for library, package in LIBRARIES.items() if sys.platform == "linux" else ():
        try:
            ctypes.CDLL(library)
        except OSError:
            missing.append(package)
    return missing


def display_problem() -> str:
    """Why Qt would abort the process, or ""."""
    if sys.platform != "linux" or os.environ.get("QT_QPA_PLATFORM", "xcb") != "xcb":
        return ""
    if missing := missing_packages():
        return (
            f"Qt's system libraries are missing: apt install {' '.join([*missing, *ALSO_NEEDED])}"
        )
    return "" if _x_server() else "there is no display"


def require_display() -> None:
    if problem := display_problem():
        raise SpellerError(f"no window can be opened ({problem}). Commands also run --headless.")


def x_saver_reset() -> Callable[[], None] | None:
    """What tells an X server that somebody is there. It does not reach a Wayland desktop."""
    if sys.platform != "linux" or is_wayland() or missing_packages() or not (x := _x_server()):
        return None
    xcb, connection = x

    def reset() -> None:
        xcb.xcb_force_screen_saver(connection, 0)
        xcb.xcb_flush(connection)

    return reset


def is_wayland() -> bool:
    return bool(os.environ.get("WAYLAND_DISPLAY"))


@cache
def _x_server() -> tuple[ctypes.CDLL, ctypes.c_void_p] | None:
    if not os.environ.get("DISPLAY"):
        return None
    xcb = ctypes.CDLL("libxcb.so.1")
    xcb.xcb_connect.restype = ctypes.c_void_p
    # It stays open: an X server resets when its last client leaves, and may then refuse Qt.
    connection = ctypes.c_void_p(xcb.xcb_connect(None, None))
    return None if xcb.xcb_connection_has_error(connection) else (xcb, connection)

"""A desktop of a test's own: an X server, a window manager and a loudspeaker that we hear."""

import ctypes
import os
import random
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from itertools import count
from pathlib import Path

import numpy as np

from tests.support import process, wait_until

PROGRAMS = ["Xvfb", "openbox", "xdotool", "xset", "pulseaudio", "parec", "pactl"]
RATE_HZ = 8000
EDITOR = """
import pathlib, sys
from PyQt5.QtWidgets import QApplication, QLineEdit
application, field = QApplication([]), QLineEdit("theirs ", windowTitle="Editor")
field.textChanged.connect(lambda text: pathlib.Path(sys.argv[1]).write_text(text))
field.show()
application.exec()
"""
COVER = """
import sys
from PyQt5.QtCore import Qt, QTimer
from PyQt5.QtWidgets import QApplication, QWidget
application = QApplication([])
cover = QWidget(None, Qt.X11BypassWindowManagerHint if sys.argv[1] else Qt.Window)
cover.setWindowTitle("Cover")
cover.setStyleSheet("background: black")
cover.setGeometry(application.primaryScreen().geometry())
cover.show()
timer = QTimer(timeout=lambda: sys.argv[1] and cover.raise_())
timer.start(50)
application.exec()
"""
COLOURS = """
from PyQt5.QtWidgets import QApplication
application = QApplication([])
image = application.primaryScreen().grabWindow(0).toImage().scaled(97, 53)
colours = [image.pixelColor(x, y) for x in range(97) for y in range(53)]
"""
SHARE_OF_KEYS = (
    f"{COLOURS}print(sum(15 < c.red() < 20 and c.blue() < 25 for c in colours) / 97 / 53)"
)
BRIGHTEST = f"{COLOURS}print(max(c.value() for c in colours))"
HELP_HZ, OWN_HZ = (660, 880), 1320


def missing():
    return [program for program in PROGRAMS if not shutil.which(program)]


@contextmanager
def x_server(size):
    """Gives its display. Left to choose in a network of its own, Xvfb would take a real one's."""
    sockets = (
        Path(f"/tmp/.X11-unix/X{random.SystemRandom().randrange(200, 50_000)}") for _ in count()
    )
    socket = next(socket for socket in sockets if not socket.exists())
    display = f":{socket.name[1:]}"
    command = "Xvfb", display, "-displayfd", 1, "-noreset", "-screen", 0, f"{size}x24"
    try:
        with process(*command, stderr=subprocess.DEVNULL):
            yield display
    finally:
        socket.unlink(missing_ok=True)
        Path(f"/tmp/.{socket.name}-lock").unlink(missing_ok=True)


class Desktop:
    def __init__(self, stack, size):
        self._stack = stack
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        self.environment = {k: v for k, v in os.environ.items() if k != "QT_QPA_PLATFORM"}
        socket = self.folder / "sound"
        (self.folder / "Xauthority").touch()
        self.environment |= {
            "DISPLAY": stack.enter_context(x_server(size)),
            "XAUTHORITY": str(self.folder / "Xauthority"),
            "PULSE_SERVER": f"unix:{socket}",
            "XDG_RUNTIME_DIR": str(self.folder),
            "HOME": str(self.folder),
        }
        self.start("openbox")
        native = f"module-native-protocol-unix socket={socket} auth-anonymous=1"
        self.start(
            "pulseaudio", "-n", "--exit-idle-time=-1", "-L", "module-null-sink", "-L", native
        )
        wait_until(socket.exists)
        listening = ["parec", "-d", "null.monitor", "--channels=1", f"--rate={RATE_HZ}"]
        self._heard = stack.enter_context((self.folder / "heard").open("w+b"))
        self.start(*listening, "--latency-msec=50", stdout=self._heard)

    def start(self, *command, **options):
        options = {"ready": False, "env": self.environment, "stderr": subprocess.DEVNULL, **options}
        return self._stack.enter_context(process(*command, **options))

    def run(self, *command):
        options = {"env": self.environment, "capture_output": True, "text": True}
        return subprocess.run([*map(str, command)], **options).stdout.strip()

    def window(self, title):
        return self.run("xdotool", "search", "--onlyvisible", "--name", title).partition("\n")[0]

    def size(self, title):
        """Width and height, or zeros if there is no such window."""
        geometry = self.run("xdotool", "getwindowgeometry", self.window(title))
        return tuple(map(int, (geometry or "0x0").split()[-1].split("x")))

    def focus(self, title):
        wait_until(lambda: self.window(title))
        self.run("xdotool", "windowactivate", "--sync", self.window(title))

    def open_editor(self):
        """Another program, with the focus. Returns what gives its text."""
        (text := self.folder / "text").touch()
        self.start(sys.executable, "-c", EDITOR, text)
        self.focus("Editor")
        return text.read_text

    def sound(self, seconds=0.25):
        """The last moments of the loudspeaker."""
        heard = (self.folder / "heard").stat().st_size // 2
        first = max(0, heard - round(seconds * RATE_HZ))
        return np.fromfile(self.folder / "heard", "<i2", heard - first, offset=2 * first) / 2**15

    def pitch_hz(self):
        """Of what is sounding loudly now, or 0."""
        if not len(sound := self.sound()) or np.std(sound) < 0.3:
            return 0
        return round(np.abs(np.fft.rfft(sound, RATE_HZ)).argmax(), -1)

    def is_silent_for(self, seconds):
        """Listens for so long, by the loudspeaker's own clock."""
        start = (self.folder / "heard").stat().st_size + RATE_HZ  # after what is still on its way
        end = start + 2 * seconds * RATE_HZ
        wait_until(lambda: (self.folder / "heard").stat().st_size >= end, 3 * seconds + 60)
        return np.abs(self.sound(seconds)).max() < 0.3

    def sounds_anew(self, *pitches_hz):
        """Wait for one of the tones, in what is played from now on."""
        start = (self.folder / "heard").stat().st_size
        wait_until(lambda: (self.folder / "heard").stat().st_size > start + 2 * RATE_HZ)
        wait_until(lambda: self.pitch_hz() in pitches_hz, 90)

    def cover(self, *, always):
        """Another program fills the screen, and `always` stays above every window."""
        return self.start(sys.executable, "-c", COVER, always * "always")

    def shows_keys(self, least=0.25):
        """Whether a good part of the screen has the colour of a key that is not lit."""
        return float(self.run(sys.executable, "-c", SHARE_OF_KEYS)) > least

    def brightest(self):
        """Of 255."""
        return int(self.run(sys.executable, "-c", BRIGHTEST))

    def saver_is_on(self):
        x11, xss = ctypes.CDLL("libX11.so.6"), ctypes.CDLL("libXss.so.1")
        x11.XOpenDisplay.restype = ctypes.c_void_p
        display = ctypes.c_void_p(x11.XOpenDisplay(self.environment["DISPLAY"].encode()))
        info = (ctypes.c_long * 8)()  # a window, and then the state
        xss.XScreenSaverQueryInfo(display, x11.XDefaultRootWindow(display), info)
        x11.XCloseDisplay(display)
        return info[1] & 0xFF == 1


@contextmanager
def desktop(size="1366x768"):
    with ExitStack() as stack:
        yield Desktop(stack, size)

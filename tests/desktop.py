"""A desktop of a test's own: an X server, a window manager and a loudspeaker that we hear."""

import ctypes
import os
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack, contextmanager
from pathlib import Path

import numpy as np

from tests.support import process, wait_until

PROGRAMS = ["Xvfb", "openbox", "xdotool", "xset", "pulseaudio", "parec"]
RATE_HZ = 8000
EDITOR = """
import pathlib, sys
from PyQt5.QtWidgets import QApplication, QLineEdit
application, field = QApplication([]), QLineEdit("theirs ", windowTitle="Editor")
field.textChanged.connect(lambda text: pathlib.Path(sys.argv[1]).write_text(text))
field.show()
application.exec()
"""


def missing():
    return [program for program in PROGRAMS if not shutil.which(program)]


class Desktop:
    def __init__(self, stack, size):
        self._stack = stack
        self.folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        self.environment = {k: v for k, v in os.environ.items() if k != "QT_QPA_PLATFORM"}
        server = self.start("Xvfb", "-displayfd", 1, "-noreset", "-screen", 0, f"{size}x24")
        socket = self.folder / "sound"
        (self.folder / "Xauthority").touch()
        self.environment |= {
            "DISPLAY": f":{server.stdout.readline().strip()}",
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
        data = (self.folder / "heard").read_bytes()
        return np.frombuffer(data[: len(data) // 2 * 2], "<i2")[-round(seconds * RATE_HZ) :] / 2**15

    def pitch_hz(self):
        """Of what is sounding loudly now, or 0."""
        if not len(sound := self.sound()) or np.std(sound) < 0.3:
            return 0
        return round(np.abs(np.fft.rfft(sound, RATE_HZ)).argmax(), -1)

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

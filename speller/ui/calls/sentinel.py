"""A small process that calls when the speller itself has crashed or frozen.

The speller writes a line to it several times a second, "help" while that call is open. Qt is loaded
only when the lines stop.
"""

import signal
import sys
import threading
import time
from pathlib import Path

from filelock import FileLock

HELP = b"help\n"
LEAST_SILENCE_S = 3.0
POLL_S = 0.2


def command(name: str, folder: Path, cut_off_s: float, language: str) -> list[str]:
    return [
        sys.executable,
        "-m",
        "speller.ui.calls.sentinel",
        name,
        str(folder),
        str(cut_off_s),
        language,
    ]


def presence(folder: Path) -> FileLock:
    """Held by a window that watches over this person."""
    return FileLock(folder / ".watched", timeout=0, thread_local=False, mode=0o600)


class Sentinel:
    def __init__(self, name: str, folder: Path, cut_off_s: float, language: str) -> None:
        self.name = name
        self.language = language
        self.folder = folder
        self.help_is_open = (folder / "calling").exists()
        self._cut_off_s = max(cut_off_s, LEAST_SILENCE_S)
        self._heard_s = time.monotonic()
        self._listener = threading.Thread(target=self._listen, daemon=True)
        self._listener.start()

    @property
    def abandoned(self) -> bool:
        return not self._listener.is_alive()

    @property
    def must_call(self) -> bool:
        """An open call has fallen silent with the speller, so it is taken up at once."""
        silent_s = time.monotonic() - self._heard_s
        return silent_s > self._cut_off_s or (self.abandoned and self.help_is_open)

    @property
    def relieved(self) -> bool:
        """Whether a new speller has taken over from the one that crashed."""
        if not self.abandoned:
            return False
        try:
            with presence(self.folder):
                return False
        except OSError as error:
            return isinstance(error, TimeoutError)

    def answered(self, quiet_s: float) -> None:
        self._heard_s = time.monotonic() + quiet_s

    def _listen(self) -> None:
        with open(sys.stdin.fileno(), "rb", closefd=False) as lines:
            for line in lines:
                self._heard_s, self.help_is_open = time.monotonic(), line == HELP


def main(name: str, folder: str, cut_off_s: str, language: str) -> None:
    for stop in ("SIGINT", "SIGHUP"):  # the terminal's, which are meant for the speller
        if hasattr(signal, stop):
            signal.signal(getattr(signal, stop), signal.SIG_IGN)
    sentinel = Sentinel(name, Path(folder), float(cut_off_s), language)
    while not sentinel.relieved:
        if sentinel.must_call:
            from speller.ui.calls.lone_call import call_for

            if call_for(sentinel) and sentinel.abandoned:
                return
        time.sleep(POLL_S)


if __name__ == "__main__":
    main(*sys.argv[1:])

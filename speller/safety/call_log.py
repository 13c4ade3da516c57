"""The log of a person's calls, and the file that keeps a call for help open through a power cut."""

from collections.abc import Callable
from datetime import datetime
from functools import partial
from pathlib import Path

from acquisition.text import read_text
from speller.system.files import append_line, make_folder
from speller.system.side_jobs import SideJob

LOG = "calls.log"
CALLING = "calling"  # an empty file, since that fits on a full disk


def help_is_stored(folder: Path) -> bool:
    return (folder / CALLING).exists()


def read_log(folder: Path) -> list[str]:
    """Its lines, the oldest first."""
    return read_text(folder / LOG).splitlines() if (folder / LOG).exists() else []


class CallLog:
    """Writes on a thread of its own, so that a disk that hangs does not hold up the alarm."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._side_job: SideJob[Callable[[], object]] = SideJob(self._write, "The log of calls")

    def note(self, event: str) -> None:
        line = f"{datetime.now():%Y-%m-%d %H:%M:%S}  {' '.join(event.split())}"
        self._side_job(partial(append_line, self._folder / LOG, line))

    def store_help(self, is_open: bool) -> None:
        path = self._folder / CALLING
        self._side_job(partial(path.touch, 0o600) if is_open else partial(path.unlink, True))

    def close(self) -> None:
        self._side_job.close()

    def _write(self, job: Callable[[], object]) -> None:
        make_folder(self._folder)
        job()

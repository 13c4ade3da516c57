"""The `speller` command.

parser       builds the parser from the commands
commands/    a module for each command, with its flags
application  `speller` with no command
running      runs a plan in the window, or without one
options/     the flags that commands share, and what they resolve to
output       prints results and progress
"""

import atexit
import gc
import logging
import os
import signal
import sys
from collections.abc import Sequence
from contextlib import closing, suppress

from acquisition.errors import AcquisitionError
from speller.cli.options.unused_flags import warn_by_rules
from speller.cli.output import INTERRUPTED
from speller.cli.parser import parse
from speller.errors import SpellerError
from speller.system.side_jobs import SideJob

__all__ = ["main"]


class _Warnings(logging.Handler):
    """Writes to standard error from a thread of its own, since that may be a full pipe."""

    def __init__(self) -> None:
        super().__init__()
        self._side_job: SideJob[str] | None = SideJob(self._write, "Warning")

    def emit(self, record: logging.LogRecord) -> None:
        if record.getMessage():  # a notice that is withdrawn has none
            is_good = hasattr(record, "news") or getattr(record, "over", False)
            line = f"{'note' if is_good else 'warning'}: {self.format(record)}"
            (self._side_job or self._write)(line)

    def close(self) -> None:
        if side_job := self._side_job:
            self._side_job = None
            side_job.close()

    @staticmethod
    def _write(line: str) -> None:
        with suppress(OSError):  # there is nowhere left to say so
            print(line, file=sys.stderr, flush=True)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command, and return its exit status."""
    options = parse(sys.argv[1:] if arguments is None else arguments)
    if arguments is None:  # the process is ours, and collecting during the imports takes a second
        gc.set_threshold(100_000)
        atexit.register(gc.freeze)

    logging.basicConfig(format="%(message)s", handlers=[warnings := _Warnings()])
    signal.signal(signal.SIGTERM, signal.default_int_handler)  # end as cleanly as on Control-C
    if hasattr(sys.stdout, "reconfigure"):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        with closing(warnings):
            warn_by_rules(options)
            return int(options.perform(options) or 0)
    except KeyboardInterrupt:
        return INTERRUPTED
    except _mistakes() as error:
        print(f"speller: {error}", file=sys.stderr)
    except BrokenPipeError:  # whoever was reading has stopped; Python must not complain at exit
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except OSError as error:
        print(f"speller: {error.filename or ''}: {error.strerror or error}", file=sys.stderr)
    except MemoryError:
        print("speller: this computer has too little memory for that", file=sys.stderr)
    return 1


def _mistakes() -> tuple[type[Exception], ...]:
    """The errors that a user can put right. It is called only after one, and loads no library."""
    processing = sys.modules.get("processing.base")
    return AcquisitionError, SpellerError, *([processing.ProcessingError] if processing else [])

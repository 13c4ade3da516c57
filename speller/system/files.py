"""Writing files so that a crash or a full disk leaves the old content, never half of the new."""

import logging
import os
import shutil
import tempfile
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from functools import partial
from itertools import count
from pathlib import Path

from speller.errors import SpellerError

log = logging.getLogger(__name__)


def write_file(path: Path, data: bytes, *, replace: bool = False, private: bool = True) -> None:
    """Write under a temporary name, then rename. Without `replace`, an existing file is kept.

    A `private` file is for its owner alone.
    """
    temporary = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        make_folder(path.parent, 0o700 if private else 0o777)
        try:
            with open(
                temporary, "xb", opener=partial(os.open, mode=0o600 if private else 0o666)
            ) as file:
                file.write(data)
                file.flush()
                os.fsync(file.fileno())
            if not replace:
                refuse_existing(path)
            temporary.replace(path)
        finally:
            temporary.unlink(missing_ok=True)
    except OSError as error:
        raise SpellerError(f"{path} cannot be written: {error.strerror}") from error


def append_line(path: Path, line: str) -> None:
    """Add a line to a private log. One that a crash has cut short is ended first."""
    make_folder(path.parent)
    path.touch(0o600)
    with path.open("r+b") as file:
        file.seek(max(0, path.stat().st_size - 1))
        is_whole = file.read() in (b"", b"\n")
        file.write(b"\n" * (not is_whole) + line.encode(errors="replace") + b"\n")


def make_folder(folder: Path, mode: int = 0o700) -> None:
    """Those above it get the same mode, if they are new too."""
    if not folder.parent.exists():
        make_folder(folder.parent, mode)
    folder.mkdir(mode, exist_ok=True)


def refuse_existing(path: Path) -> None:
    if path.exists():
        raise SpellerError(f"{path} exists, and is never overwritten: choose another name")


def dated_path(folder: Path, ending: str) -> Path:
    """A new name in the folder, which sorts after the earlier ones."""
    stamp = datetime.now().strftime("%Y-%m-%d_%H%M%S")
    names = (f"{stamp}{f'_{n}' if n > 1 else ''}{ending}" for n in count(1))
    return next(folder / name for name in names if not (folder / name).exists())


def make_private(folder: Path) -> None:
    """Take away everybody's rights but the owner's, from a folder and all that is in it."""
    try:
        for path in [folder, *folder.rglob("*")] if os.name == "posix" else ():
            with suppress(FileNotFoundError):
                if not path.is_symlink() and (mode := path.stat().st_mode) & 0o077:
                    path.chmod(mode & 0o700)
    except OSError as error:
        log.warning("%s stays readable by others: %s", error.filename, error.strerror)


@contextmanager
def building(folder: Path) -> Iterator[Path]:
    """A place to work in, which becomes `folder` only if the work ends well."""
    folder.parent.mkdir(parents=True, exist_ok=True)
    place = Path(tempfile.mkdtemp(".part", ".", dir=folder.parent))
    try:
        yield place
        if not folder.exists():
            place.rename(folder)
    finally:
        shutil.rmtree(place, ignore_errors=True)

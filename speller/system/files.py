"""Writing files so that a crash or a full disk leaves the old content, never half of the new."""

import os
import uuid
from datetime import datetime
from itertools import count
from pathlib import Path

from speller.errors import SpellerError


def write_file(path: Path, data: bytes, *, replace: bool = False) -> None:
    """Write under a temporary name, then rename. Without `replace`, an existing file is kept."""
    temporary = path.with_name(f".{uuid.uuid4().hex}.tmp")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            with temporary.open("xb") as file:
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


def refuse_existing(path: Path) -> None:
    if path.exists():
        raise SpellerError(f"{path} exists, and is never overwritten: choose another name")


def dated_path(folder: Path, ending: str) -> Path:
    """A new name in the folder, which sorts after the earlier ones."""
    stamp = datetime.now().strftime("%Y-%m-%d_%H%M%S")
    names = (f"{stamp}{f'_{n}' if n > 1 else ''}{ending}" for n in count(1))
    return next(folder / name for name in names if not (folder / name).exists())

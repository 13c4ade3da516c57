"""Finished results, so that a long evaluation goes on where it stopped."""

import hashlib
import json
import logging
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path
from typing import Any, TypeVar

import acquisition
import processing
import speller
from speller.errors import SpellerError
from speller.system.files import write_file
from speller.system.notices import Notice

log = logging.getLogger(__name__)

Result = TypeVar("Result")
FileStates = list[tuple[str, int, int, int]]


class ResultCache:
    """A result is used again only if the question, the files and this program are unchanged."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._unsaved = Notice(log, "Results are being kept again.")
        self._program = hashlib.sha256()
        for package in (acquisition, processing, speller):
            for path in sorted(Path(package.__path__[0]).rglob("*.*")):
                if path.suffix in (".py", ".toml", ".txt"):
                    self._program.update(path.read_bytes())

    def key(self, question: object, states: FileStates) -> str:
        """`question` must have the same `repr` in every process."""
        digest = self._program.copy()
        digest.update(repr((question, states)).encode(errors="replace"))
        return digest.hexdigest()[:32]

    def load(self, key: str, kind: type[Result]) -> Result | None:
        try:
            return kind(**json.loads((self._folder / f"{key}.json").read_bytes()))
        except (OSError, ValueError, TypeError):  # it is measured anew
            return None

    def save(self, key: str, result: Any) -> None:
        try:
            text = json.dumps(asdict(result))
            write_file(self._folder / f"{key}.json", text.encode(), replace=True)
        except SpellerError as error:
            self._unsaved.set(f"Results are not being kept, so this cannot be resumed: {error}")
        else:
            self._unsaved.set("")


def file_states(files: Iterable[Path]) -> FileStates:
    """The name, size, date and mode of each file, and of those that belong to it."""
    return [
        (path.name, status.st_size, status.st_mtime_ns, status.st_mode)
        for file in files
        for path in _with_companions(file)
        for status in [path.stat()]
    ]


def _with_companions(file: Path) -> list[Path]:
    """The file, and those such as its markers or a header's samples."""
    start = file.stem.removesuffix("_eeg")
    beside = [path for path in file.parent.glob("*") if path.is_file()]
    return sorted(p for p in beside if p.name.startswith(start) or p.name == "triggers.txt")

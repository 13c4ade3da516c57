"""The messages that wait on disk until a contact has them: a file for each."""

import textwrap
import time
from dataclasses import dataclass
from pathlib import Path

from speller.system import documents

FOLDER = "contacts"
LONGEST = 900  # characters: ntfy makes an attachment of more than 4096 bytes


@dataclass(frozen=True)
class Letter:
    label: str = ""
    title: str = ""
    body: str = ""


class Outbox:
    """That of the person with this folder."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder / FOLDER / "outbox"

    def post(self, label: str, title: str, body: str) -> None:
        """A long body goes in parts."""
        parts = textwrap.wrap(body, LONGEST, replace_whitespace=False, expand_tabs=False)
        posted_ns = time.time_ns()
        for number, part in enumerate(parts):
            documents.save(
                self._folder / f"{posted_ns}-{number:04}.json", Letter(label, title, part)
            )

    def waiting(self) -> dict[Path, Letter]:
        """The oldest first. A damaged one gives a warning, and stays on disk."""
        found = {path: documents.load(path, Letter) for path in sorted(self._folder.glob("*.json"))}
        return {path: letter for path, letter in found.items() if letter.label}

"""A person's recordings."""

from collections.abc import Iterable
from pathlib import Path

from speller.errors import SpellerError
from speller.people.person import Person
from speller.system.files import dated_path


class RecordingStore:
    def __init__(self, person: Person) -> None:
        self._person = person
        self._folder = person.folder / "recordings"

    def paths(self) -> list[Path]:
        """The oldest first."""
        return sorted(self._folder.glob("*.xdf"))

    def new_path(self, kind: str) -> Path:
        return dated_path(self._folder, f"_{kind}.xdf")

    def delete(self, paths: Iterable[Path]) -> None:
        with self._person.locked():
            try:
                for path in paths:
                    path.unlink(missing_ok=True)
            except OSError as error:
                raise SpellerError(f"{path} cannot be deleted: {error.strerror}") from error

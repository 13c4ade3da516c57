"""One person's folder: their settings, and the lock on the rest."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from filelock import FileLock, Timeout

from speller.errors import SpellerError
from speller.system import documents
from speller.system.files import make_folder

if TYPE_CHECKING:  # the settings load NumPy, which the watchdog does without
    from speller.people.settings import Settings

log = logging.getLogger(__name__)

GUEST = "guest"  # owns the text and recordings of a run that names only a model file


@dataclass(frozen=True)
class Person:
    """The folder is made when something is first saved."""

    name: str
    folder: Path

    @property
    def is_guest(self) -> bool:
        return self.name == GUEST

    def settings(self) -> "Settings":
        from speller.people.settings import Settings, unpublished

        return unpublished(documents.load(self.folder / "settings.json", Settings))

    def save_settings(self, settings: "Settings") -> None:
        from speller.people.settings import unpublished

        documents.save(self.folder / "settings.json", unpublished(settings), spare=True)

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Keep other writers from this person's text and words. The lock ends with its process."""
        lock = FileLock(self.folder / ".lock", thread_local=False, mode=0o600)
        try:
            make_folder(self.folder)
            lock.acquire(timeout=0)
        except Timeout:
            raise SpellerError(f"{self.name} is already spelling in another window") from None
        except OSError as error:
            log.warning("%s cannot be written: %s", self.folder, error.strerror)
        try:
            yield
        finally:
            lock.release()

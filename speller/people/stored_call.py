"""A person's call for help, which stays open through a crash."""

import logging

from speller.people.person import Person
from speller.system.files import make_folder
from speller.writing.rest import HelpCall

log = logging.getLogger(__name__)


class StoredCall(HelpCall):
    """An empty file stands for it, since that fits on a full disk."""

    def __init__(self, person: Person) -> None:
        self._path = person.folder / "calling"
        self.is_open = self._path.exists()

    def set(self, is_open: bool) -> None:
        super().set(is_open)  # first, so that a disk that hangs does not hold up the alarm
        try:
            make_folder(self._path.parent)
            self._path.touch(0o600) if is_open else self._path.unlink(missing_ok=True)
        except OSError as error:
            log.warning("The state of the call for help cannot be stored: %s", error.strerror)

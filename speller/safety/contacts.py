"""The people who can be reached by phone or mail, each by an Apprise URL.

A URL is a secret. It stays in the person's folder `contacts`, which is never exported, and no
message of ours quotes it.
"""

import logging
import secrets
import unicodedata
from dataclasses import dataclass, field
from pathlib import Path
from urllib.parse import urlsplit

from speller.errors import SpellerError
from speller.languages import codes, translate
from speller.safety import sending
from speller.safety.outbox import FOLDER, Outbox
from speller.system import documents

log = logging.getLogger(__name__)

MOST_CONTACTS = 12
LONGEST_LABEL = 30
PUBLIC_SERVER = "https://ntfy.sh"


@dataclass(frozen=True)
class Contact:
    """Every contact can be sent a message.

    Attributes
    ----------
    service
        Its name, such as "ntfy".
    calls
        Whether they get the person's calls.
    heartbeat
        Whether their phone rings when the computer falls silent.
    """

    label: str
    url: str = field(repr=False)
    service: str = ""
    calls: bool = False
    heartbeat: bool = False

    def describe(self, waiting: int) -> str:
        """One line, with the number of messages that are `waiting` for them."""
        gets = ["calls"] * self.calls + ["heartbeat"] * self.heartbeat + ["messages"]
        unsent = f" ({waiting} waiting)" if waiting else ""
        return f"{self.label}, by {self.service}: {', '.join(gets)}{unsent}"


@dataclass(frozen=True)
class _Stored:
    contacts: tuple[Contact, ...] = ()


class Contacts:
    """Those of the person with this folder. Labels are compared without their case."""

    def __init__(self, folder: Path) -> None:
        self.path = folder / FOLDER / "contacts.json"
        self._outbox = Outbox(folder)

    def load(self) -> tuple[Contact, ...]:
        return documents.load(self.path, _Stored).contacts

    def find(self, label: str) -> Contact:
        if contact := self._called(label):
            return contact
        known = ", ".join(contact.label for contact in self.load()) or "none"
        raise SpellerError(f"there is no contact of that name (the contacts: {known})")

    def add(self, label: str, url: str, *, calls: bool, heartbeat: bool = False) -> Contact:
        label, url = unicodedata.normalize("NFC", label.strip()), url.strip()
        if "://" in label:
            raise SpellerError("give the contact's name first, and then the URL")
        if not (label.isprintable() and 0 < len(label) <= LONGEST_LABEL):
            raise SpellerError(f"a contact needs a name of 1 to {LONGEST_LABEL} characters")
        if label.casefold() in _keys_beside_the_names():
            raise SpellerError(f"{label} is a key beside the contacts: choose another name")
        if same := self._called(label):
            raise SpellerError(f"there is already a contact called {same.label}: remove it first")
        if len(others := self.load()) >= MOST_CONTACTS:
            raise SpellerError(f"there is room for {MOST_CONTACTS} contacts: remove one first")
        contact = Contact(label, url, sending.service_of(url), calls, heartbeat)
        if heartbeat and contact.service != sending.NTFY:
            raise SpellerError("only an ntfy contact can have the heartbeat")
        self._save((*others, contact))
        return contact

    def remove(self, label: str) -> None:
        """Their waiting messages go too, since the name may be given to someone else."""
        gone = self.find(label)
        self._save(tuple(contact for contact in self.load() if contact != gone))
        for path, letter in self._outbox.waiting().items():
            if letter.label == gone.label:
                path.unlink(missing_ok=True)
                log.warning("A message that waited for %s will not be sent.", gone.label)

    def _called(self, label: str) -> Contact | None:
        wanted = unicodedata.normalize("NFC", label.strip()).casefold()
        return next((c for c in self.load() if c.label.casefold() == wanted), None)

    def _save(self, contacts: tuple[Contact, ...]) -> None:
        documents.save(self.path, _Stored(contacts), spare=True)


def _keys_beside_the_names() -> set[str]:
    return {translate(key, code).casefold() for key in ("Help", "Back") for code in codes()}


def new_ntfy_url(server: str) -> str:
    """Apprise's URL of an unguessable topic on a server such as `PUBLIC_SERVER`."""
    try:
        parts = urlsplit(server.strip() if "://" in server else f"https://{server.strip()}")
        is_plain = parts.hostname and parts.port != 0 and not parts.path.strip("/")
    except ValueError:
        is_plain = False
    if not is_plain or parts.scheme not in ("http", "https"):
        raise SpellerError(f"the server must be an address such as {PUBLIC_SERVER}")
    scheme = "ntfys" if parts.scheme == "https" else "ntfy"
    return f"{scheme}://{parts.netloc}/speller-{secrets.token_hex(12)}?mode=private"

"""The data folder: its people, and each amplifier's measured delay."""

import logging
import os
import re
import unicodedata
from pathlib import Path
from urllib.parse import unquote

import platformdirs

from speller.errors import SpellerError
from speller.people.person import Person
from speller.system import documents
from speller.system.files import make_private

log = logging.getLogger(__name__)

LONGEST_FOLDER_NAME = 200  # bytes
_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


class DataFolder:
    """`root`, or SPELLER_DATA, or `calibration_data` in a checkout, or the user's data folder."""

    def __init__(self, root: Path | None = None) -> None:
        checkout = Path(__file__).parents[2] / "calibration_data"
        default = checkout if checkout.is_dir() else platformdirs.user_data_path("p300-speller")
        self.root = root or Path(os.environ.get("SPELLER_DATA") or default)
        make_private(self.root / "people")

    def people(self) -> list[Person]:
        """Everyone, the most recently active first."""
        folders = [folder for folder in (self.root / "people").glob("[!.]*") if folder.is_dir()]
        folders.sort(key=lambda folder: -folder.stat().st_mtime)
        return [Person(unquote(folder.name), folder) for folder in folders]

    def person(self, name: str) -> Person:
        """The person of this name, or a new one. Case is ignored, as in Windows's folders."""
        name = unicodedata.normalize("NFC", name.strip())
        for person in self.people():
            if unicodedata.normalize("NFC", person.name).casefold() == name.casefold():
                return person
        return self.new_person(name)

    def new_person(self, name: str) -> Person:
        name = unicodedata.normalize("NFC", name.strip())
        return Person(name, self.root / "people" / _folder_name(name))

    def delay_s(self, amplifier: str) -> float:
        """The measured delay from the screen to this amplifier's stamps, or 0."""
        return self._delays_ms().get(amplifier, 0.0) / 1000

    def save_delay(self, amplifier: str, delay_s: float) -> None:
        documents.save(self.root / "delays.json", {**self._delays_ms(), amplifier: 1000 * delay_s})

    def _delays_ms(self) -> dict[str, float]:
        return documents.load(self.root / "delays.json", dict[str, float])


def _folder_name(name: str) -> str:
    """The name, with %XX for whatever could mean something to a file system."""
    if not name or not name.isprintable():
        raise SpellerError("a person's name cannot be empty, or hold control characters")
    unsafe = r"^.|[^\w -]" if _WINDOWS_DEVICES.fullmatch(name) else r"[^\w -]"
    folder = re.sub(unsafe, lambda found: "".join(f"%{b:02X}" for b in found[0].encode()), name)
    if len(folder.encode()) > LONGEST_FOLDER_NAME:
        raise SpellerError("that name is too long")
    return folder

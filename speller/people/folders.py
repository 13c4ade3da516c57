"""The data folder, and each person's settings, text, models and recordings in it."""

import os
import re
import unicodedata
from contextlib import suppress
from pathlib import Path
from typing import Any, TypeVar
from urllib.parse import unquote

import msgspec
import platformdirs

from acquisition import AcquisitionError
from acquisition.text import read_text
from processing import ProcessingError
from processing.model import Model, load_model
from speller.errors import SpellerError
from speller.people.settings import Settings
from speller.system.files import dated_path, write_file
from speller.writing.language.own_words import OwnWords

FORMAT_VERSION = 1
GUEST = "guest"  # whose recordings and text it is, when only a model file is named
LONGEST_FOLDER_NAME = 200  # bytes
_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)

Content = TypeVar("Content")


class DataFolder:
    """`root`, or SPELLER_DATA, or `calibration_data` in a checkout, or the user's data folder."""

    def __init__(self, root: Path | None = None) -> None:
        checkout = Path(__file__).parents[2] / "calibration_data"
        default = checkout if checkout.is_dir() else platformdirs.user_data_path("p300-speller")
        self.root = root or Path(os.environ.get("SPELLER_DATA") or default)

    def people(self) -> list["Person"]:
        """Everyone, the most recently active first."""
        folders = [folder for folder in (self.root / "people").glob("*") if folder.is_dir()]
        folders.sort(key=lambda folder: -folder.stat().st_mtime)
        return [Person(unquote(folder.name), folder) for folder in folders]

    def person(self, name: str) -> "Person":
        """A person, old or new. Letter case does not tell people apart: on Windows it could not."""
        name = unicodedata.normalize("NFC", name.strip())
        for person in self.people():
            if unicodedata.normalize("NFC", person.name).casefold() == name.casefold():
                return person
        return Person(name, self.root / "people" / _folder_name(name))

    def delay_s(self, amplifier: str) -> float:
        """The measured delay from the screen to this amplifier's stamps, or 0."""
        return self._delays_ms().get(amplifier, 0.0) / 1000

    def save_delay(self, amplifier: str, delay_s: float) -> None:
        _save(self.root / "delays.json", {**self._delays_ms(), amplifier: 1000 * delay_s})

    def _delays_ms(self) -> dict[str, float]:
        return _load(self.root / "delays.json", dict[str, float])


class Person:
    """One person's folder. It is made when something is first saved."""

    def __init__(self, name: str, folder: Path) -> None:
        self.name = name
        self.folder = folder

    @property
    def is_guest(self) -> bool:
        return self.name == GUEST

    def settings(self) -> Settings:
        return _load(self.folder / "settings.json", Settings)

    def save_settings(self, settings: Settings) -> None:
        _save(self.folder / "settings.json", settings)

    def text(self) -> str:
        path = self.folder / "text.txt"
        return read_text(path) if path.exists() else ""

    def save_text(self, text: str) -> None:
        write_file(self.folder / "text.txt", text.encode(), replace=True)

    def put_text_away(self) -> None:
        """Start an empty page. The old text is kept, under the date."""
        if text := self.text():
            write_file(dated_path(self.folder / "texts", ".txt"), text.encode())
            self.save_text("")

    def words(self) -> OwnWords:
        return OwnWords(_load(self.folder / "words.json", dict[str, dict[str, int]]))

    def save_words(self, words: OwnWords) -> None:
        _save(self.folder / "words.json", {c: dict(w) for c, w in words.counts.items() if w})

    def models(self) -> list[Path]:
        """Oldest first, by their numbers: a clock that is set back must not change the order."""
        return sorted((self.folder / "models").glob("[!.]*.zip"))

    def model(self, fingerprint: object = None) -> Model:
        """The model that a recording with this fingerprint was made with, or else the latest."""
        if not (paths := self.models()):
            raise SpellerError(f"{self.name} has no model yet: calibrate first")
        for path in reversed(paths) if fingerprint else ():
            with suppress(ProcessingError):
                if (model := load_model(path)).fingerprint == fingerprint:
                    return model
        return load_model(paths[-1])

    def report_path(self, model: Path | None) -> Path:
        """Where a model's report is, or a new place for that of a calibration that gave none."""
        folder = self.folder / "reports"
        return folder / f"{model.stem}.html" if model else dated_path(folder, "_failed.html")

    def new_model_path(self, kind: str = "calibrated") -> Path:
        folder = self.folder / "models"
        numbers = [int(found[0]) for p in folder.glob("*") if (found := re.match(r"\d+", p.name))]
        return (
            folder / f"{max(numbers, default=0) + 1:04d}_{dated_path(folder, f'_{kind}.zip').name}"
        )

    def recordings(self) -> list[Path]:
        return sorted((self.folder / "recordings").glob("*.xdf"))

    def new_recording_path(self, kind: str) -> Path:
        return dated_path(self.folder / "recordings", f"_{kind}.xdf")


def _folder_name(name: str) -> str:
    """The name, with %XX for whatever could mean something to a file system."""
    if not name or not name.isprintable():
        raise SpellerError("a person's name cannot be empty, or hold control characters")
    unsafe = r"^.|[^\w -]" if _WINDOWS_DEVICES.fullmatch(name) else r"[^\w -]"
    folder = re.sub(unsafe, lambda found: "".join(f"%{b:02X}" for b in found[0].encode()), name)
    if len(folder.encode()) > LONGEST_FOLDER_NAME:
        raise SpellerError("that name is too long")
    return folder


def _save(path: Path, content: Any) -> None:
    document = msgspec.json.encode({"format": FORMAT_VERSION, "content": content})
    write_file(path, msgspec.json.format(document), replace=True)


def _load(path: Path, kind: type[Content]) -> Content:
    if not path.exists():
        return msgspec.convert({}, kind)
    try:
        document = msgspec.json.decode(read_text(path), type=dict[str, Any])
        if msgspec.convert(document.get("format"), int) > FORMAT_VERSION:
            raise SpellerError("it was written by a newer version of the speller: please upgrade")
        return msgspec.convert(document.get("content"), kind)
    except (msgspec.DecodeError, SpellerError, AcquisitionError) as error:
        raise SpellerError(f"{path}: {error}") from error

"""The data folder, and each person's settings, text, models and recordings in it."""

import logging
import os
import re
import unicodedata
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from urllib.parse import unquote

import platformdirs
from filelock import FileLock, Timeout

from acquisition.text import read_text
from speller.errors import SpellerError
from speller.people import documents
from speller.people.settings import Settings, unpublished
from speller.system.files import dated_path, make_folder, make_private, write_file
from speller.writing.prediction.own_words import OwnWords
from speller.writing.settings import Writing
from speller.writing.text.writer import Writer

log = logging.getLogger(__name__)

LONGEST_IMPORT_BYTES = 5_000_000
RESERVE_BYTES = 2**20
GUEST = "guest"  # whose recordings and text it is, when only a model file is named
LONGEST_FOLDER_NAME = 200  # bytes
_WINDOWS_DEVICES = re.compile(r"con|prn|aux|nul|(com|lpt)\d", re.IGNORECASE)


@dataclass(frozen=True)
class _Marks:
    """Where the filed messages end in the text, and how far from its end typing goes on."""

    ends: tuple[int, ...] = ()
    tail: int = 0


class DataFolder:
    """`root`, or SPELLER_DATA, or `calibration_data` in a checkout, or the user's data folder."""

    def __init__(self, root: Path | None = None) -> None:
        checkout = Path(__file__).parents[2] / "calibration_data"
        default = checkout if checkout.is_dir() else platformdirs.user_data_path("p300-speller")
        self.root = root or Path(os.environ.get("SPELLER_DATA") or default)
        make_private(self.root / "people")

    def people(self) -> list["Person"]:
        """Everyone, the most recently active first."""
        folders = [folder for folder in (self.root / "people").glob("[!.]*") if folder.is_dir()]
        folders.sort(key=lambda folder: -folder.stat().st_mtime)
        return [Person(unquote(folder.name), folder) for folder in folders]

    def person(self, name: str) -> "Person":
        """A person, old or new. Letter case does not tell people apart: on Windows it could not."""
        name = unicodedata.normalize("NFC", name.strip())
        for person in self.people():
            if unicodedata.normalize("NFC", person.name).casefold() == name.casefold():
                return person
        return self.new_person(name)

    def new_person(self, name: str) -> "Person":
        name = unicodedata.normalize("NFC", name.strip())
        return Person(name, self.root / "people" / _folder_name(name))

    def delay_s(self, amplifier: str) -> float:
        """The measured delay from the screen to this amplifier's stamps, or 0."""
        return self._delays_ms().get(amplifier, 0.0) / 1000

    def save_delay(self, amplifier: str, delay_s: float) -> None:
        documents.save(self.root / "delays.json", {**self._delays_ms(), amplifier: 1000 * delay_s})

    def _delays_ms(self) -> dict[str, float]:
        return documents.load(self.root / "delays.json", dict[str, float])


class Person:
    """One person's folder. It is made when something is first saved."""

    def __init__(self, name: str, folder: Path) -> None:
        self.name = name
        self.folder = folder

    @property
    def is_guest(self) -> bool:
        return self.name == GUEST

    def settings(self) -> Settings:
        return unpublished(documents.load(self.folder / "settings.json", Settings))

    def save_settings(self, settings: Settings) -> None:
        documents.save(self.folder / "settings.json", unpublished(settings), spare=True)

    def text(self) -> str:
        path = self.folder / "text.txt"
        return read_text(path) if path.exists() else ""

    def save_text(self, text: str) -> None:
        """On a full disk, the reserve is given up for it."""
        try:
            write_file(self.folder / "text.txt", text.encode(), replace=True)
        except SpellerError:
            with suppress(OSError):
                (self.folder / ".reserve").unlink()
            write_file(self.folder / "text.txt", text.encode(), replace=True)

    def writer(self, writing: Writing = Writing()) -> Writer:
        """The text with its messages. What has no record of them counts as older text."""
        text, marks = self.text(), documents.load(self.folder / "messages.json", _Marks)
        ends = sorted(min(max(0, end), len(text)) for end in marks.ends or [len(text)])
        message = text[ends[-1] :].removeprefix(" " if ends[-1] else "")
        cursor = max(0, len(message) - marks.tail)
        return Writer(text, writing.draft(message[:cursor], message[cursor:]), ends)

    def save_marks(self, writer: Writer) -> None:
        documents.save(self.folder / "messages.json", _Marks(writer.ends, len(writer.draft.tail)))

    def keep_reserve(self) -> None:
        """Hold some room for the text, against other programs that fill the disk."""
        with suppress(SpellerError):
            if not (reserve := self.folder / ".reserve").exists():
                write_file(reserve, os.urandom(RESERVE_BYTES))

    @contextmanager
    def locked(self) -> Iterator[None]:
        """Two writers would overwrite each other's text and words. A lock dies with its process."""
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

    def put_text_away(self) -> None:
        """Start an empty page. The old text is kept, under the date."""
        with self.locked():
            if (writer := self.writer()).text:
                write_file(dated_path(self.folder / "texts", ".txt"), writer.lines.encode())
                self.save_text("")
                self.save_marks(Writer())

    def pages(self) -> list[Path]:
        """The texts that were put away, the latest first."""
        return sorted((self.folder / "texts").glob("*.txt"), reverse=True)

    def words(self) -> OwnWords:
        return OwnWords(documents.load(self.folder / "words.json", dict[str, dict[str, int]]))

    def save_words(self, words: OwnWords) -> None:
        documents.save(
            self.folder / "words.json", {c: dict(w) for c, w in words.counts.items() if w}
        )

    def forget(self, word: str | None) -> None:
        """Forget a word and never suggest it again; or with None, forget all that were learnt."""
        with self.locked():
            words = self.words() if word else OwnWords()
            if word:
                words.forget(word)
                writing = (settings := self.settings()).writing
                writing = replace(writing, blocked=tuple(sorted({*writing.blocked, word.lower()})))
                self.save_settings(replace(settings, writing=writing))
            self.save_words(words)

    def import_writing(self, paths: Sequence[Path]) -> int:
        """Learn from text files that the person wrote. Returns the number of words in them."""
        with self.locked():
            words, count = self.words(), 0
            for path in paths:
                count += words.learn(_plain_text(path))
            self.save_words(words)
        return count

    def recordings(self) -> list[Path]:
        return sorted((self.folder / "recordings").glob("*.xdf"))

    def delete_recordings(self, paths: list[Path]) -> None:
        with self.locked():
            try:
                for path in paths:
                    path.unlink(missing_ok=True)
            except OSError as error:
                raise SpellerError(f"{path} cannot be deleted: {error.strerror}") from error

    def new_recording_path(self, kind: str) -> Path:
        return dated_path(self.folder / "recordings", f"_{kind}.xdf")


def _plain_text(path: Path) -> str:
    try:
        if path.stat().st_size > LONGEST_IMPORT_BYTES:
            raise SpellerError(f"{path} is over {LONGEST_IMPORT_BYTES // 10**6} MB: import a part")
        text = read_text(path)
    except OSError as error:
        raise SpellerError(f"{path}: {error.strerror}") from error
    if "\0" in text or text.startswith(("%PDF", "{\\rtf", "PK\x03")):
        raise SpellerError(f"{path} is not plain text: save it as a .txt file")
    return unicodedata.normalize("NFC", text)


def _folder_name(name: str) -> str:
    """The name, with %XX for whatever could mean something to a file system."""
    if not name or not name.isprintable():
        raise SpellerError("a person's name cannot be empty, or hold control characters")
    unsafe = r"^.|[^\w -]" if _WINDOWS_DEVICES.fullmatch(name) else r"[^\w -]"
    folder = re.sub(unsafe, lambda found: "".join(f"%{b:02X}" for b in found[0].encode()), name)
    if len(folder.encode()) > LONGEST_FOLDER_NAME:
        raise SpellerError("that name is too long")
    return folder

"""A person's text: the current page with its messages, and the earlier pages."""

import os
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

from acquisition.text import read_text
from speller.errors import SpellerError
from speller.people.person import Person
from speller.system import documents
from speller.system.files import dated_path, write_file
from speller.writing.settings import Writing
from speller.writing.text.writer import Writer

RESERVE_BYTES = 2**20


@dataclass(frozen=True)
class _Marks:
    """Where the spoken messages end in the text, and the cursor's distance from its end."""

    ends: tuple[int, ...] = ()
    tail: int = 0


class TextStore:
    def __init__(self, person: Person) -> None:
        self._person = person
        self._text = person.folder / "text.txt"
        self._marks = person.folder / "messages.json"
        self._reserve = person.folder / ".reserve"
        self._pages = person.folder / "texts"

    def load(self) -> str:
        return read_text(self._text) if self._text.exists() else ""

    def save(self, text: str) -> None:
        """If that fails, as on a full disk, the reserve is deleted and it is tried again."""
        try:
            write_file(self._text, text.encode(), replace=True)
        except SpellerError:
            with suppress(OSError):
                self._reserve.unlink()
            write_file(self._text, text.encode(), replace=True)

    def writer(self, writing: Writing = Writing()) -> Writer:
        """The text with its messages. Text with no stored marks belongs to no message."""
        text, marks = self.load(), documents.load(self._marks, _Marks)
        ends = sorted(min(max(0, end), len(text)) for end in marks.ends or [len(text)])
        message = text[ends[-1] :].removeprefix(" " if ends[-1] else "")
        cursor = max(0, len(message) - marks.tail)
        return Writer(text, writing.draft(message[:cursor], message[cursor:]), ends)

    def save_marks(self, writer: Writer) -> None:
        documents.save(self._marks, _Marks(writer.ends, len(writer.draft.tail)))

    def keep_reserve(self) -> None:
        """Write a file that holds room for the text, in case other programs fill the disk."""
        with suppress(SpellerError):
            if not self._reserve.exists():
                write_file(self._reserve, os.urandom(RESERVE_BYTES))

    def start_new_page(self) -> None:
        """The old text is kept as an earlier page, under today's date."""
        with self._person.locked():
            if (writer := self.writer()).text:
                write_file(dated_path(self._pages, ".txt"), writer.lines.encode())
                self.save("")
                self.save_marks(Writer())

    def earlier_pages(self) -> list[Path]:
        """The latest first."""
        return sorted(self._pages.glob("*.txt"), reverse=True)

"""The words and sentences that have been learnt from a person."""

import unicodedata
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from acquisition.text import read_text
from speller.errors import SpellerError
from speller.people.person import Person
from speller.system import documents
from speller.writing.prediction.own_words import OwnWords

LONGEST_IMPORT_BYTES = 5_000_000


class WordStore:
    def __init__(self, person: Person) -> None:
        self._person = person
        self._path = person.folder / "words.json"

    def load(self) -> OwnWords:
        return OwnWords(documents.load(self._path, dict[str, dict[str, int]]))

    def save(self, words: OwnWords) -> None:
        documents.save(self._path, {c: dict(w) for c, w in words.counts.items() if w})

    def forget(self, unwanted: Sequence[str], *, block: bool) -> None:
        """With `block`, they are never suggested again, however often they are written."""
        with self._person.locked():
            words = self.load()
            for word in unwanted:
                words.forget(word)
            if block:
                writing = (settings := self._person.settings()).writing
                blocked = tuple(sorted({*writing.blocked, *map(str.lower, unwanted)}))
                self._person.save_settings(
                    replace(settings, writing=replace(writing, blocked=blocked))
                )
            self.save(words)

    def forget_all(self) -> None:
        with self._person.locked():
            self.save(OwnWords())

    def import_writing(self, paths: Sequence[Path]) -> int:
        """Learn from text files that the person wrote. Returns the number of words in them."""
        with self._person.locked():
            words = self.load()
            count = sum(words.learn(_plain_text(path)) for path in paths)
            self.save(words)
        return count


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

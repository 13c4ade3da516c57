"""What a person has said with keys such as Yes and No, a line of JSON for each."""

from datetime import datetime

import msgspec

from acquisition.text import read_text
from speller.errors import SpellerError
from speller.people.person import Person
from speller.system.documents import FORMAT_VERSION
from speller.system.files import append_line


class Answer(msgspec.Struct):
    format: int
    time: datetime
    said: str


class AnswerLog:
    def __init__(self, person: Person) -> None:
        self._path = person.folder / "answers.jsonl"

    def add(self, said: str) -> None:
        answer = Answer(FORMAT_VERSION, datetime.now().astimezone().replace(microsecond=0), said)
        try:
            append_line(self._path, msgspec.json.encode(answer).decode())
        except OSError as error:
            raise SpellerError(f"{self._path} cannot be written: {error.strerror}") from error

    def lines(self) -> list[str]:
        """For a carer to read, the oldest first. A line that is damaged is given as it is."""
        stored = read_text(self._path).split("\n") if self._path.exists() else []
        return [_readable(line) for line in stored if line.strip()]


def _readable(line: str) -> str:
    try:
        answer = msgspec.json.decode(line, type=Answer)
    except msgspec.DecodeError:
        return f"Damaged: {line}"
    return f"{answer.time:%Y-%m-%d %H:%M:%S}   {answer.said}"

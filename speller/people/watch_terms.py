"""The terms of the watch over a person. They are read without NumPy, as the watchdog needs."""

from contextlib import suppress
from dataclasses import dataclass, field

from speller.errors import SpellerError
from speller.languages import codes
from speller.people.person import Person
from speller.safety.protocol import Terms
from speller.safety.watch import CUT_OFF_S
from speller.system import documents


@dataclass(frozen=True)
class _Part:
    cut_off_s: float = CUT_OFF_S
    language: str = "en"
    switch: str = ""


@dataclass(frozen=True)
class _Settings:
    care: _Part = field(default_factory=_Part)
    writing: _Part = field(default_factory=_Part)


def terms_for(
    person: Person,
    cut_off_s: float | None = None,
    language: str | None = None,
    switch: str | None = None,
) -> Terms:
    """What is not given is as in their stored settings, or as usual if those cannot be read."""
    stored = _Settings()
    with suppress(SpellerError):  # a newer version's: the call matters more
        stored = documents.load(person.folder / "settings.json", _Settings)
    language = language or stored.writing.language
    return Terms(
        person.name,
        str(person.folder.absolute()),
        language if language in codes() else "en",
        min(cut_off_s or stored.care.cut_off_s, 600),
        switch=stored.care.switch if switch is None else switch,
    )

"""Renames, deletes and exports a person, and keeps their start at login up to date."""

import logging
from pathlib import Path

from speller.people import transfer
from speller.people.folders import DataFolder
from speller.people.person import Person
from speller.safety.contacts import Contacts
from speller.system.login import start_at_login, starts_at_login
from speller.system.notices import NEWS
from speller.workflows.spelling import login_command

log = logging.getLogger(__name__)


def rename(data: DataFolder, person: Person, name: str) -> Person:
    renamed = transfer.rename(data, person, name)
    if starts_at_login(login_command(data, person)):
        start_at_login(login_command(data, renamed), True)
    return renamed


def delete(data: DataFolder, person: Person) -> None:
    transfer.delete(person)
    start_at_login(login_command(data, person), False)


def export(data: DataFolder, person: Person, path: str) -> Person:
    outside = transfer.export(person, Path(path))
    also = f" Copy these too, and choose them there: {', '.join(outside)}" if outside else ""
    if Contacts(person.folder).load():
        also += " The contacts are not in it: add them again there."
    done = f"{person.name} is in {path}, with all that they wrote: keep it safe."
    log.warning("%s%s", done, also, extra=NEWS)
    return person

"""Changes to a person as a whole, which their start at login must follow."""

import logging
from pathlib import Path

from speller.people import moving
from speller.people.folders import DataFolder, Person
from speller.system.login import start_at_login, starts_at_login
from speller.workflows.spelling import login_command

log = logging.getLogger(__name__)


def rename(data: DataFolder, person: Person, name: str) -> Person:
    renamed = moving.rename(data, person, name)
    if starts_at_login(login_command(data, person)):
        start_at_login(login_command(data, renamed), True)
    return renamed


def delete(data: DataFolder, person: Person) -> None:
    moving.delete(person)
    start_at_login(login_command(data, person), False)


def export(data: DataFolder, person: Person, path: str) -> Person:
    outside = moving.export(person, Path(path))
    also = f" Copy these too, and choose them there: {', '.join(outside)}" if outside else ""
    log.warning("%s is in %s, with all that they wrote: keep it safe.%s", person.name, path, also)
    return person

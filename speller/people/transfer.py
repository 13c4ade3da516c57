"""Renames, exports, imports and deletes a person's folder."""

import shutil
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path, PurePosixPath
from urllib.parse import unquote

from speller.errors import SpellerError
from speller.people.folders import DataFolder
from speller.people.person import Person
from speller.safety import outbox
from speller.system.files import building, make_folder, make_private, refuse_existing

_PASSING = {".lock", ".watched", ".reserve", "calling"}  # they belong to a run, not to the person


def rename(data: DataFolder, person: Person, name: str) -> Person:
    renamed = data.new_person(name)
    if (other := data.person(name)).folder.exists() and other.folder != person.folder:
        raise SpellerError(f"there is already a person called {other.name}")
    with _changing(person, "renamed"):
        person.folder.rename(renamed.folder)
    return renamed


def delete(person: Person) -> None:
    with _changing(person, "deleted"):
        shutil.rmtree(person.folder)


def export(person: Person, path: Path) -> list[str]:
    """Write a zip of their folder, less the contacts.

    Returns the files outside it that their settings name.
    """
    refuse_existing(path)
    if path.resolve().is_relative_to(person.folder.resolve()):
        raise SpellerError("choose a place outside the person's own folder")
    with _changing(person, "exported"), person.locked():
        path.touch(0o600)
        try:
            with zipfile.ZipFile(
                path, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False
            ) as archive:
                for file in sorted(person.folder.rglob("*")):
                    is_secret = file.is_relative_to(person.folder / outbox.FOLDER)
                    if file.is_file() and not is_secret and file.name not in _PASSING:
                        archive.write(file, file.relative_to(person.folder.parent))
        except OSError:
            path.unlink()
            raise
    writing, stimuli = (settings := person.settings()).writing, settings.stimuli
    named = stimuli.picture, writing.layout, writing.voice, writing.predictor
    return [name for name in named if Path(name).is_absolute()]


def import_person(data: DataFolder, path: Path) -> Person:
    """Add the person in an export. Nobody is replaced, and a damaged file adds nothing."""
    try:
        with zipfile.ZipFile(path) as archive:
            parts = [PurePosixPath(name).parts for name in archive.namelist()]
            if len(tops := {own[:1] for own in parts}) != 1 or not any(
                own[1:] in [("settings.json",), ("text.txt",)] for own in parts
            ):
                raise SpellerError(f"{path.name} is not an exported person")
            (top,) = tops.pop()
            if (person := data.person(unquote(top))).folder.exists():
                raise SpellerError(f"there is already a person called {person.name}: rename them")
            make_folder(person.folder.parent)
            if sum(i.file_size for i in archive.infolist()) > shutil.disk_usage(data.root).free:
                raise SpellerError(f"there is no room on the disk for {path.name}")
            with building(person.folder) as place:
                for member in archive.infolist():
                    member.filename = member.filename.removeprefix(f"{top}/") or "./"
                    archive.extract(member, place)
                shutil.rmtree(place / outbox.FOLDER, ignore_errors=True)  # only a carer adds one
                Person(person.name, place).settings()  # refuses a newer version's
                make_private(place)
    except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise SpellerError(f"{path.name} cannot be imported: {error}") from error
    return person


@contextmanager
def _changing(person: Person, done: str) -> Iterator[None]:
    with person.locked():  # only tried, since Windows moves no folder with an open file
        pass
    try:
        yield
    except OSError as error:
        raise SpellerError(f"{person.name} cannot be {done}: {error.strerror}") from error

import os

import pytest

from acquisition import Setup
from speller.errors import SpellerError
from speller.people.folders import DataFolder
from speller.people.recording_store import RecordingStore
from speller.people.settings import Settings
from speller.people.text_store import TextStore


@pytest.mark.parametrize(
    "name", ["../../up", "/abs", "..", "C:\\x", "nul", "José Ñ", "a%2Fb", "<b>"]
)
def test_any_name_stays_inside_the_data_folder_and_comes_back_as_it_was(data, name):
    TextStore(data.person(name)).save("é\n")
    (person,) = data.people()
    assert person.folder.resolve().parent == (data.root / "people").resolve()
    assert (person.name, TextStore(data.person(name.upper())).load()) == (name, "é\n")


def test_a_new_page_keeps_the_old_text(data):
    person = data.person("a")
    TextStore(person).save("dear all")
    TextStore(person).start_new_page()
    assert (TextStore(person).load(), next(person.folder.glob("texts/*")).read_text()) == (
        "",
        "dear all",
    )


def test_settings_of_a_newer_version_are_refused(data):
    person = data.person("a")
    person.save_settings(person.settings())
    path = person.folder / "settings.json"
    path.write_text(path.read_text().replace('"format": 3', '"format": 99'))
    with pytest.raises(SpellerError, match="newer version"):
        person.settings()


@pytest.mark.skipif(os.name != "posix", reason="it reads file modes")
def test_peoples_files_are_their_owners_alone_old_ones_too(cli, data, returning):
    def open_to_others():
        paths = [data.root / "people", *(data.root / "people").rglob("*")]
        return [path.name for path in paths if path.stat().st_mode & 0o077]

    cli("spell", "--user", "a", "--headless", "--text", "a", "--language", "none")
    assert RecordingStore(returning).paths()
    assert open_to_others() == []
    for path in (returning.folder, RecordingStore(returning).paths()[0]):
        path.chmod(0o755)
    DataFolder()
    assert open_to_others() == []


def test_markers_are_never_remembered(data):
    data.person("a").save_settings(Settings(setup=Setup(markers=True)))
    assert data.person("a").settings().setup == Setup()

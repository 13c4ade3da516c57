import pytest

from speller.errors import SpellerError


@pytest.mark.parametrize(
    "name", ["../../up", "/abs", "..", "C:\\x", "nul", "José Ñ", "a%2Fb", "<b>"]
)
def test_any_name_stays_inside_the_data_folder_and_comes_back_as_it_was(data, name):
    data.person(name).save_text("é\n")
    (person,) = data.people()
    assert person.folder.resolve().parent == (data.root / "people").resolve()
    assert (person.name, data.person(name.upper()).text()) == (name, "é\n")


def test_a_new_page_keeps_the_old_text(data):
    person = data.person("a")
    person.save_text("dear all")
    person.put_text_away()
    assert (person.text(), next(person.folder.glob("texts/*")).read_text()) == ("", "dear all")


def test_settings_of_a_newer_version_are_refused(data):
    person = data.person("a")
    person.save_settings(person.settings())
    path = person.folder / "settings.json"
    path.write_text(path.read_text().replace('"format": 1', '"format": 2'))
    with pytest.raises(SpellerError, match="newer version"):
        person.settings()

import zipfile

import pytest

from speller.errors import SpellerError
from speller.people import moving
from speller.people.folders import DataFolder
from speller.people.shelf import Shelf


def contents(person):
    files = [path for path in person.folder.rglob("*") if path.is_file() and path.name != ".lock"]
    return {path.relative_to(person.folder): path.read_bytes() for path in files}


def test_a_person_is_renamed_and_carried_to_another_computer_whole(data, returning, tmp_path):
    returning.save_text("mañana")
    before = contents(returning)
    moving.export(moving.rename(data, returning, "é/b"), tmp_path / "b.zip")
    arrived = moving.take_in(elsewhere := DataFolder(tmp_path / "elsewhere"), tmp_path / "b.zip")
    assert [person.name for person in (*data.people(), *elsewhere.people())] == ["é/b"] * 2
    assert contents(arrived) == before and Shelf(arrived).in_use()
    moving.delete(arrived)
    assert elsewhere.people() == []


def test_nobody_is_replaced_or_moved_while_they_spell(data, returning, tmp_path):
    data.person("b").save_text("mine")
    moving.export(returning, tmp_path / "a.zip")
    with pytest.raises(SpellerError, match="already a person called b"):
        moving.rename(data, returning, "B")
    with pytest.raises(SpellerError, match="already a person called a"):
        moving.take_in(data, tmp_path / "a.zip")
    with returning.locked(), pytest.raises(SpellerError, match="already spelling"):
        moving.delete(returning)


def test_a_damaged_or_foreign_export_adds_nobody(returning, tmp_path):
    moving.export(returning, whole := tmp_path / "a.zip")
    spoilt = bytearray(whole.read_bytes())
    spoilt[len(spoilt) // 2] ^= 0xFF
    (tmp_path / "spoilt.zip").write_bytes(spoilt)
    with zipfile.ZipFile(tmp_path / "other.zip", "w") as archive:
        archive.writestr("holiday/photo.jpg", "")
    elsewhere = DataFolder(tmp_path / "elsewhere")
    for name, cause in [("spoilt", "cannot be imported"), ("other", "not an exported person")]:
        with pytest.raises(SpellerError, match=cause):
            moving.take_in(elsewhere, tmp_path / f"{name}.zip")
    assert elsewhere.people() == []

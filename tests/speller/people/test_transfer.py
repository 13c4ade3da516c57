import zipfile

import pytest

from speller.errors import SpellerError
from speller.people import transfer
from speller.people.folders import DataFolder
from speller.people.model_store import ModelStore
from speller.people.text_store import TextStore


def contents(person):
    files = [path for path in person.folder.rglob("*") if path.is_file() and path.name != ".lock"]
    return {path.relative_to(person.folder): path.read_bytes() for path in files}


def test_a_person_is_renamed_and_carried_to_another_computer_whole(data, returning, tmp_path):
    TextStore(returning).save("mañana")
    before = contents(returning)
    transfer.export(transfer.rename(data, returning, "é/b"), tmp_path / "b.zip")
    arrived = transfer.import_person(
        elsewhere := DataFolder(tmp_path / "elsewhere"), tmp_path / "b.zip"
    )
    assert [person.name for person in (*data.people(), *elsewhere.people())] == ["é/b"] * 2
    assert contents(arrived) == before and ModelStore(arrived).in_use()
    transfer.delete(arrived)
    assert elsewhere.people() == []


def test_nobody_is_replaced_or_moved_while_they_spell(data, returning, tmp_path):
    TextStore(data.person("b")).save("mine")
    transfer.export(returning, tmp_path / "a.zip")
    with pytest.raises(SpellerError, match="already a person called b"):
        transfer.rename(data, returning, "B")
    with pytest.raises(SpellerError, match="already a person called a"):
        transfer.import_person(data, tmp_path / "a.zip")
    with returning.locked(), pytest.raises(SpellerError, match="already spelling"):
        transfer.delete(returning)


def test_a_damaged_or_foreign_export_adds_nobody(returning, tmp_path):
    transfer.export(returning, whole := tmp_path / "a.zip")
    spoilt = bytearray(whole.read_bytes())
    spoilt[len(spoilt) // 2] ^= 0xFF
    (tmp_path / "spoilt.zip").write_bytes(spoilt)
    with zipfile.ZipFile(tmp_path / "other.zip", "w") as archive:
        archive.writestr("holiday/photo.jpg", "")
    elsewhere = DataFolder(tmp_path / "elsewhere")
    for name, cause in [("spoilt", "cannot be imported"), ("other", "not an exported person")]:
        with pytest.raises(SpellerError, match=cause):
            transfer.import_person(elsewhere, tmp_path / f"{name}.zip")
    assert elsewhere.people() == []

"""What any released version stored must open for ever. Add a folder for each; change none."""

import json
from pathlib import Path

import pytest

from speller.people.answer_log import AnswerLog
from speller.people.folders import DataFolder
from speller.people.recording_store import RecordingStore
from speller.people.text_store import TextStore
from speller.people.word_store import WordStore
from speller.writing.topics import TOPICS, Topic

VERSIONS = sorted((Path(__file__).parent / "fixtures").glob("format-*"))


@pytest.mark.parametrize("folder", VERSIONS, ids=lambda folder: folder.name)
def test_a_stored_person_opens_whole_and_replays_as_they_spelled(cli, folder):
    expected = json.loads((folder / "expected.json").read_text())
    data = DataFolder(folder)
    (person,) = data.people()
    assert (person.name, TextStore(person).load().strip()) == ("Simulated", expected["text"])
    assert (person.settings().setup.source, data.delay_s("Example")) == ("simulated", 0.02)
    assert WordStore(person).load().counts[""]["hi"] == 1
    (path,) = RecordingStore(person).paths()
    result = cli("replay", path, "--user", person.name, "--data-dir", folder, "--headless")
    assert result["text"] == expected["text"]
    assert result["scores"] == pytest.approx(expected["scores"], abs=1e-3)
    assert TextStore(person).writer().recent(9) == expected.get("messages", [])
    assert [line.split()[-1] for line in AnswerLog(person).lines()] == expected.get("answers", [])


def test_the_settings_that_format_3_added_open_and_older_ones_get_the_stock_topics():
    older, newer = (DataFolder(VERSIONS[n]).people()[0].settings() for n in (1, 2))
    assert (older.writing.topics, older.care.switch) == (TOPICS, "")
    writing = newer.writing
    assert writing.topics == (Topic("Garden", ("Water the roses.",)),)
    assert (writing.night_hours, writing.night_brightness) == ("22:00-07:00", 0.3)
    assert (writing.visitors, newer.care.switch) == (True, "F9")

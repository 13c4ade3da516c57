import os
import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from acquisition.recorder import Recorder
from speller.errors import SpellerError
from speller.people.folders import DataFolder
from speller.people.model_store import ModelStore
from speller.people.recording_store import RecordingStore
from speller.people.saved_spelling import SavedSpelling
from speller.people.settings import Settings
from speller.people.text_store import TextStore
from speller.people.word_store import WordStore
from speller.system.background import Inline
from speller.writing.adaptation.learner import Learner
from speller.writing.settings import Writing
from tests.support import SPELLER, spell, wait_until


def test_text_words_and_a_refitted_model_are_kept_for_the_next_run(returning, simulated):
    person = returning
    task = SavedSpelling(
        person,
        Settings(),
        simulated.model,
        lambda: Learner(simulated.model, Inline()),
        enough=lambda n: n > 24,
    )
    for meddling in (
        lambda: SavedSpelling(person, Settings(), simulated.model, lambda: None),
        TextStore(person).start_new_page,
        WordStore(person).forget_all,
    ):
        with pytest.raises(SpellerError, match="already spelling"):
            meddling()
    spell(simulated.model, "zq vx jk wf a b c ", task=task)
    assert TextStore(person).load() == "zq vx jk wf a b c "
    assert WordStore(person).load().counts[""]["vx"] == 1
    assert ModelStore(person).load().fingerprint != simulated.model.fingerprint


@pytest.mark.skipif(os.name != "posix", reason="it limits the size of files")
def test_a_full_disk_gives_a_warning_and_spelling_goes_on(data, simulated):
    TextStore(data.person("a")).save("kept ")
    command = [
        *SPELLER,
        "spell",
        "--source",
        "simulated",
        "--user",
        "a",
        "--headless",
        "--text",
        "hi",
    ]
    command += ["--model", simulated.model_path, "--option", "speed=6", "--option", "strength=1.5"]
    full = ["sh", "-c", 'ulimit -f 0; exec "$@" --no-learning', "sh"]
    result = subprocess.run([*full, *command], capture_output=True, text=True, timeout=120)
    assert result.returncode == 0, result.stderr
    assert result.stdout.splitlines()[-1] == "kept hi"
    assert "is not being saved" in result.stderr
    assert "The run goes on" in result.stderr
    assert TextStore(data.person("a")).load() == "kept "


def test_no_side_fault_ends_spelling(returning):
    returning.save_settings(
        replace(returning.settings(), writing=Writing("gone.toml", learn=False))
    )
    for name in ("words.json", "settings.json", "../../delays.json"):
        (returning.folder / name).write_text("")
    command = [
        *SPELLER,
        "spell",
        "--user",
        "a",
        "--headless",
        "--text",
        "hi you",
        "--type-elsewhere",
    ]
    with Path("/dev/full" if os.name == "posix" else os.devnull).open("w") as full:
        environment = {**os.environ, "DISPLAY": ""}
        said = subprocess.run(command, stdout=full, stderr=subprocess.PIPE, env=environment).stderr
    assert TextStore(returning).load().strip() == "hi you"
    for cause in (b"words.json is damaged", b"last good copy", b"usual layout", b"Printing has"):
        assert cause in said
    assert len(list(returning.folder.glob("*_damaged_words.json"))) == 1


@pytest.fixture
def small_disk(tmp_path):
    (disk := tmp_path / "disk").mkdir()
    if subprocess.run(f"mount -t tmpfs -o size=4m tmpfs {disk}", shell=True).returncode:
        pytest.skip("it needs the right to mount a small disk")
    yield disk
    subprocess.run(["umount", "--lazy", disk], check=True)


def test_the_recording_stops_first_and_the_reserve_saves_the_text(small_disk, simulated, caplog):
    person = DataFolder(small_disk).person("a")
    TextStore(person).keep_reserve()
    recorder = Recorder(RecordingStore(person).new_path("spelling"), simulated.recording.info)
    wait_until(lambda: recorder.write(next(simulated.recording.chunks(256))) or caplog.text)
    recorder.close()
    assert "kept for the text" in caplog.text
    assert shutil.disk_usage(small_disk).free > 200_000
    with pytest.raises(OSError, match="No space"):
        (small_disk / "another program's").write_bytes(bytes(2**22))
    TextStore(person).save("still here")
    assert TextStore(person).load() == "still here"

import os
import subprocess

import pytest

from speller.errors import SpellerError
from speller.people.saved_spelling import SavedSpelling
from speller.system.background import Inline
from speller.writing.settings import Writing
from tests.support import SPELLER, spell


def test_text_words_and_a_refitted_model_are_kept_for_the_next_run(data, simulated):
    person = data.person("a")
    task = SavedSpelling(person, Writing(), simulated.model, Inline, enough=lambda n: n > 24)
    with pytest.raises(SpellerError, match="already spelling"):
        SavedSpelling(person, Writing(), simulated.model, Inline)
    spell(simulated.model, "zq vx jk wf a b c ", task=task)
    assert person.text() == "zq vx jk wf a b c "
    assert person.words().counts[""]["vx"] == 1
    assert person.model().fingerprint != simulated.model.fingerprint


@pytest.mark.skipif(os.name != "posix", reason="it limits the size of files")
def test_a_full_disk_gives_a_warning_and_spelling_goes_on(data, simulated):
    data.person("a").save_text("kept ")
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
    assert data.person("a").text() == "kept "

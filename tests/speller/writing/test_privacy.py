"""Private, Forget that and Visitors."""

import json
from contextlib import closing

import numpy as np
import pytest

from acquisition import read_recording
from acquisition.sources.simulated import SimulatedSource
from speller.engine.decision import Stopping
from speller.engine.events import Prompted, Selected
from speller.engine.layout import Action
from speller.people.saved_spelling import SavedSpelling
from speller.people.settings import Settings
from speller.people.text_store import TextStore
from speller.people.word_store import WordStore
from speller.system.background import Inline
from speller.writing.adaptation.learner import Learner
from speller.writing.free_spelling import FreeSpelling
from speller.writing.keys.added_keys import full_layout
from speller.writing.settings import Writing
from tests.support import SURELY, labels, press, spell, write


def saved(person):
    return closing(SavedSpelling(person, person.settings(), None, lambda: None))


def shown(task):
    return " ".join(key.shown for key in task.next_prompt().page.keys)


def stored(person):
    return b"".join(path.read_bytes() for path in person.folder.glob("[!.]*.*"))


def test_private_writing_is_masked_unpredicted_unspeakable_and_dropped(data):
    with saved(person := data.person("a")) as task:
        write(task, "pin ")
        press(task, "Menu", "Private")
        write(task, "zq7 xj")
        assert (task.draft.message, task.text, task.edit) == ("•••••j", "pin ", (0, "j"))
        prompt = task.next_prompt()
        assert not prompt.page.cells(Action.SUGGEST) and len(set(prompt.prior[:5])) == 1
        press(task, "Menu")
        assert not {"Speak", "Messages", "Change word"} & set(labels(task))
        press(task, "Help", "Write", "Delete")
        assert (task.help_call.is_open, task.draft.message, task.edit) == (True, "•••••", (1, ""))
        press(task, "Menu", "Private: end", "Menu", "Private")
        assert task.draft.message == ""
        press(task, "Delete")
        assert task.edit == (0, "")
        press(task, "Menu", "Private", "Menu", "Speak")
        assert task.said == "pin"
    assert b"zq" not in stored(person) and b"pin" in stored(person)


def test_private_writing_is_in_no_output_marker_or_recording(cli, returning):
    wishes = ["--text", "a{Private}Zq7{Private}b{Speak}", "--option", "speed=40", *SURELY]
    live = cli("spell", "--user", "a", "--headless", *wishes)
    symbols = [selection["symbol"] for selection in live["selections"]]
    first, last = (n for n, symbol in enumerate(symbols) if symbol == "Private")
    assert set(symbols[first + 1 : last]) <= {"•", None} and last - first > 6
    assert (live["text"], live["said"]) == ("ab", ["ab"])
    recording = read_recording(live["recording"])
    assert not any(trial.prompt["private"] for trial in recording.trials)
    blank_s = recording.stamps_s[np.isnan(recording.samples).all(axis=1)]
    onsets_s = np.array([flash.onset_s for flash in recording.flashes])
    end_s, start_s = onsets_s[np.diff(onsets_s).argmax() :][:2]
    assert end_s < blank_s[0] < blank_s[-1] < start_s and np.ptp(blank_s) > 0.5 * (start_s - end_s)
    assert np.ptp(blank_s) * recording.info.rate_hz < len(blank_s) + 10
    again = cli("replay", live["recording"], "--user", "a", "--headless")
    assert again["text"] == "ab"
    assert again["scores"] == pytest.approx(live["scores"], abs=0.3)


def test_only_the_other_program_gets_it_and_no_model_learns_from_it(simulated):
    learner, markers, events = Learner(simulated.model, Inline()), [], []
    task = FreeSpelling(
        full_layout(Writing()), Stopping(error_rate=0.001), learner=learner, enough=lambda n: n > 14
    )
    source = SimulatedSource(1, strength=2)
    wishes = "{Private}Zq7{Private}" + "{}" * 9
    spell(
        simulated.model,
        wishes,
        source,
        task=task,
        sinks=[markers.append],
        listeners=[events.append],
    )
    assert "".join(event.edit.added for event in events if isinstance(event, Selected)) == "Zq7"
    private = {e.trial for e in events if isinstance(e, Prompted) and e.prompt.private}
    told = {json.loads(marker.text).get("trial") for marker in markers}
    assert len(private) >= 8 and told > {0, 1, max(private) + 1} and not told & private
    assert not learner._for_refit


def test_a_simulated_person_in_another_process_cannot_write_in_private(cli):
    assert "--source simulated" in cli.fails("simulate", "--text", "{Private}a")


def test_forget_that_takes_a_message_from_the_history_and_the_words(data):
    with saved(person := data.person("a")) as task:
        for message in ["i am constipated.", "tea", "i am constipated.", "more", "i am "]:
            write(task, message)
            press(task, *["Menu", "Speak"] * (message != "i am "))
        assert "constipated" in shown(task)
        press(task, "Menu", "Messages", "Forget another", "i am constipated.")
        assert (task.text, task.edit) == ("tea more i am ", (0, ""))
        assert "constipated" not in shown(task) and b"constipated" not in stored(person)
        assert press(task, "Delete").count("constipated") == 2
        press(task, "Menu", "Messages", "Forget another", "i am constipated.")
        assert press(task, "Menu", "Messages", "Forget that") == "tea more"
        assert press(task, "Menu", "Messages", "Forget that") == "tea"
        press(task, "Menu", "Speak")
        assert task.said == ""
    assert TextStore(person).writer().recent(9) == ["tea"]
    assert dict(WordStore(person).load().counts[""]) == {"tea": 1}


def test_visitors_see_no_history_and_no_own_words_even_after_a_restart(data):
    (person := data.person("a")).save_settings(Settings())
    with saved(person) as task:
        for _ in range(2):
            write(task, "i am constipated.")
            press(task, "Menu", "Speak")
        press(task, "Menu", "Messages", "Keep as phrase", "Menu", "Visitors", "Delete")
        assert (task.draft.message, task.hides_history) == ("", True)
    with saved(person) as task:
        press(task, "Menu")
        assert "constipated" not in shown(task) and "Messages" not in labels(task)
        assert "Thank you." in labels(task)
        press(task, "Speak")
        assert task.said == ""
        for character in "i am ":  # a suggestion that is passed over is not made again
            assert "constipated" not in shown(task)
            write(task, character)
        assert "constipated" not in shown(task)
        press(task, "Menu", "Visitors: end")
        assert "constipated" in shown(task)
    assert not person.settings().writing.visitors


def test_send_to_shows_visitors_no_earlier_message():
    writing = Writing()
    task = FreeSpelling(full_layout(writing, ["Nurse"]), Stopping(), writing=writing)
    press(task, "Z", "Q", "Menu", "Speak", "Menu", "Visitors", "Menu", "Send to")
    assert labels(task) == ["Help", "Back"]

"""The switch, from the engine to a replay."""

import pytest

from acquisition.sources.simulated import SimulatedSource
from speller.engine.decision import Stopping
from speller.live.run import Plan, Run
from speller.live.transcript import Transcript
from speller.simulation.participant import Participant
from speller.writing.free_spelling import FreeSpelling
from speller.writing.settings import Writing
from tests.support import labels, press

LAYOUT = Writing().load_layout()


@pytest.fixture
def task():
    return FreeSpelling(LAYOUT, Stopping(error_rate=0.001))


@pytest.fixture
def switch(task):
    with Run(SimulatedSource().open(), Plan(task)) as run:
        yield lambda times=1: [run.engine.press_switch(0) for _ in range(times)] and task.text


def test_it_undoes_three_selections_at_most_and_a_turn_of_the_page(task, switch):
    press(task, *"ABCDE", "Menu")
    assert (switch(), "Menu" in labels(task)) == ("abcde", True)
    assert switch(9) == "ab"
    press(task, "F")
    assert switch() == "ab"


@pytest.mark.parametrize("key", ["Rest", "Night", "Help", "Chime", "Yes"])
def test_it_wakes_and_then_deletes_nothing_and_cancels_no_call(task, switch, key):
    press(task, "A", "Menu", key)
    task.next_prompt()
    assert (switch(3), "Menu" in labels(task)) == ("a", True)
    assert task.help_call.is_open == (key == "Help")


def test_it_does_nothing_in_a_pause(task, switch):
    press(task, "A")
    task.pause(True)
    assert switch() == "a"


def test_a_replay_follows_it(task, simulated, tmp_path, cli):
    source, transcript = SimulatedSource(1, strength=2), Transcript()
    participant = Participant("ab", LAYOUT, source.see)
    plan = Plan(
        task,
        simulated.model,
        record_to=tmp_path / "a.xdf",
        listeners=[transcript],
        onlooker=participant.hear,
    )
    with Run(source.open(), plan) as run:
        engine, time_s, pressed = run.engine, 0.0, False
        while not (pressed and task.text == "ab"):
            stimulus = engine.upcoming
            time_s = max(time_s, stimulus.due_s) if stimulus else time_s + 0.1
            run.feed(source.until(time_s))
            if task.text == "a" and not pressed and engine.trial.shown == 3:
                pressed = engine.press_switch(time_s) or True
            elif stimulus and stimulus is engine.upcoming:
                engine.shown(stimulus, time_s)
    assert [s["symbol"] for s in transcript.selections] == ["A", "Delete", "A", "B"]
    again = cli("replay", tmp_path / "a.xdf", "--model", simulated.model_path, "--headless")
    assert again == transcript.summary()
    assert cli("inspect", tmp_path / "a.xdf")["typed"] == "ab"

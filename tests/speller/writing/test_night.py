from datetime import time
from types import SimpleNamespace

import pytest

from speller.engine.decision import Stopping
from speller.errors import SpellerError
from speller.writing.free_spelling import FreeSpelling
from speller.writing.night import is_night
from speller.writing.settings import Writing
from tests.support import labels, press

WRITING = Writing(night_hours="22:00-7:00", night_brightness=0.1)


@pytest.fixture
def clock():
    return SimpleNamespace(now=time(21))


@pytest.fixture
def task(clock):
    layout, stopping = WRITING.load_layout(), Stopping(error_rate=0.1)
    return FreeSpelling(layout, stopping, writing=WRITING, time_of_day=lambda: clock.now)


def brightness(task):
    return task.next_prompt().page.brightness


@pytest.mark.parametrize(
    ("hours", "dark"), [("22:00-07:00", [0, 6, 22]), ("6:30 – 13:00", [7]), ("", [])]
)
def test_the_hours_may_pass_midnight(hours, dark):
    assert [hour for hour in (0, 6, 7, 13, 21, 22) if is_night(hours, time(hour))] == dark


@pytest.mark.parametrize("hours", ["22-7", "25:00-07:00", "07:00-7:00", "night"])
def test_hours_that_make_no_sense_are_refused(hours):
    with pytest.raises(SpellerError, match="such as 22:00-07:00"):
        Writing(night_hours=hours)


def test_night_from_the_menu_keeps_only_wake_and_help_and_a_call_is_bright(task):
    press(task, "Menu", "Night", None)
    assert (labels(task), brightness(task)) == (["Wake", "Help"], 0.1)
    assert task.next_prompt().help_cells
    press(task, "Help")
    assert (task.help_call.is_open, brightness(task)) == (True, 1)
    press(task, "Cancel", "Menu", "Rest")
    assert brightness(task) == 1


def test_the_clock_interrupts_no_writing_and_the_dark_returns_until_morning(task, clock):
    press(task, "A")
    clock.now = time(22)
    assert press(task, "B", "C", None) == "abc"
    assert (labels(task), brightness(task)) == (["Wake", "Help"], 0.1)
    press(task, "Wake", None, "D")
    assert brightness(task) == 1
    press(task, None, None, None)
    assert brightness(task) == 0.1
    clock.now = time(7)
    assert (labels(task), brightness(task)) == (["Wake", "Help"], 1)


def test_a_start_in_the_night_is_dark_at_once(task, clock):
    clock.now = time(3)
    assert brightness(task) == 0.1

from types import SimpleNamespace

import pytest

from speller.live.watch import QUIET_S, Watch
from speller.writing.rest import HelpCall


@pytest.fixture
def clock():
    return SimpleNamespace(now_s=0)


@pytest.fixture
def watch(clock):
    return Watch("A", HelpCall(), 30, now_s=lambda: clock.now_s)


def calls_after_trouble_at(watch, clock, *times_s):
    for clock.now_s in times_s:
        watch.trouble("no signal")
    return watch.call is not None


def test_stalls_add_up_until_a_trial_is_decided(watch, clock):
    assert not calls_after_trouble_at(watch, clock, 0, 15, 29)
    assert calls_after_trouble_at(watch, clock, 31)
    assert watch.call.words == "A cannot call for help. No signal."
    watch.in_touch()
    assert not calls_after_trouble_at(watch, clock, 40, 69)


def test_it_calls_again_if_the_answer_has_not_helped(watch, clock):
    assert calls_after_trouble_at(watch, clock, 0, 30)
    watch.answer()
    assert not calls_after_trouble_at(watch, clock, QUIET_S)
    assert calls_after_trouble_at(watch, clock, QUIET_S + 30)


def test_a_failure_calls_at_once_and_ends_no_call_for_help(watch):
    watch.help_call.set(True)
    watch.end(ValueError("broken"))
    assert not watch.call.own
    watch.answer()
    assert "has stopped: broken" in watch.call.words

import pytest

from speller.safety.calls import Cause, Ending
from speller.safety.protocol import Act, Verb
from speller.safety.watch import Proof, Watch


@pytest.fixture
def watch():
    """A trial has served the person at 100 s."""
    (watch := Watch(30, 0)).hear(Proof(100, 100, 0.1), None, 100)
    return watch


def calls(watch, now_s, proof=None, cause=None):
    watch.hear(proof or watch.proof, cause, now_s)
    return watch.cut_off


def test_it_calls_for_no_known_cause_until_a_trial_has_served(watch):
    assert (calls(watch, 130), calls(watch, 135), watch.cause) == (False, True, Cause.UNKNOWN)
    assert calls(watch, 150, Proof(100, 140, 10))
    assert not calls(watch, 160, Proof(160, 160))


def test_a_cause_never_decides(watch):
    assert not calls(watch, 150, Proof(100, 100, 50), Cause.AMPLIFIER)


def test_one_broken_trial_keeps_its_seconds_and_the_next_loses_them(watch):
    assert not calls(watch, 135, Proof(100, 100, 35))
    assert not calls(watch, 172, Proof(100, 137, 35))
    assert calls(watch, 174, Proof(100, 174))


def test_a_speller_that_lives_for_one_trial_each_time_proves_nothing(watch):
    for start_s in (101, 113, 125):
        watch.distrust_restart()
        assert not calls(watch, start_s + 10, Proof(0, start_s, 10))
        calls(watch, start_s + 10, Proof(start_s + 10, start_s + 10))
    watch.distrust_restart()
    assert calls(watch, 137, Proof())


def test_an_excuse_lasts_its_time_or_until_the_person_is_served(watch):
    Act(Verb.EXCUSE, Ending.CARER, 300).apply(watch, 140)
    assert (calls(watch, 439), calls(watch, 441)) == (False, True)
    Act(Verb.EXCUSE, Ending.CARER, 300).apply(watch, 450)
    assert (calls(watch, 460, Proof(460, 460)), calls(watch, 495)) == (False, True)


def test_the_end_of_the_watch_leaves_help_open_and_the_next_run_is_watched(watch):
    watch.helping = True
    Act(Verb.END, Ending.COMMAND).apply(watch, 110)
    assert (calls(watch, 9000), watch.helping) == (False, True)
    assert (calls(watch, 9001, Proof(0, 9001)), calls(watch, 9040)) == (False, True)

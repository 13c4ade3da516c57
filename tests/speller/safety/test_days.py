"""Seeded runs under faults. SPELLER_DAYS asks for more, and SPELLER_CALM_HOURS for longer."""

import os
from dataclasses import replace

import pytest

from speller.calibration.fitting import calibrate
from speller.engine.events import Scored
from speller.engine.stimuli import Stimuli
from speller.live.proof import Prover
from speller.live.session import Session
from speller.people.model_store import ModelStore
from speller.people.settings import Settings
from speller.people.text_store import TextStore
from speller.safety.watch import CUT_OFF_S, Watch
from speller.writing.free_spelling import FreeSpelling
from speller.writing.settings import Writing
from tests.simulated_day import Day
from tests.support import record_calibration

DAYS = int(os.environ.get("SPELLER_DAYS", 119))
IN_TIME_S = CUT_OFF_S + 10  # from a fault that cuts the person off
CHOOSING_S = 240  # for Help itself: two selections of the slowest kind, and a mistake or two
CUTTING_OFF = [
    *("no data", "dead cap", "half the cap", "noise", "stalls", "hidden", "escape"),
    *("frozen thread", "frozen screen", "crash loop", "keys with no Help"),
]
PASSING = ["", "one stall", "one crash", "clock step", "full disk", "dead learner"]
FAULTS = CUTTING_OFF + PASSING
MODES = ["writing", "learning", "resting", "paused", "fixed count", "one at a time", "uncalibrated"]
LAYOUTS = {
    "writing": "we sat in the sun and talked " * 9,
    "classic": "WE SAT IN THE SUN AND TALKED " * 9,
    "yes-no": "{Yes}{No}" * 99,
    "pictures": "{Lamp}{Door}" * 99,
}


@pytest.fixture
def make_day(monkeypatch, data, simulated):
    def make(seed, mode, layout, count=5):
        sequences = count if mode == "fixed count" else None
        writing = Writing(layout, "none", sequences=sequences, learn=mode == "learning")
        stimuli = Stimuli("rsvp") if mode == "one at a time" else Stimuli()
        model = None if mode == "uncalibrated" else simulated.model
        day = Day(monkeypatch, data.person("a"), Settings(stimuli, writing), model, seed)
        day.wish("{}" * 999 if mode in ("resting", "fixed count") else LAYOUTS[layout])
        day.session.paused = mode == "paused"
        return day

    return make


def wants_help(day, fault):
    """At random moments the fault begins, and the person wants help. Returns what went wrong."""
    if day.run(day.rng.uniform(10, 70), lambda: day.sounding == "PLEASE COME"):
        return "a false call"
    day.set(False)  # in case Help was chosen by mistake
    day.begin(fault)
    no_decoder = fault == "dead learner" and not day.model
    if fault in CUTTING_OFF or no_decoder:
        day.run(day.rng.uniform(0, 30))
        day.wish("{Help}" if fault != "keys with no Help" else "{}" * 99)
        unnoticed_s = 40 * no_decoder  # the search is needed only at the end of a trial
        left_s = day.fault_s + IN_TIME_S + unnoticed_s - day.time_s
        return "" if day.run(left_s, lambda: day.sounding) else "silence"
    day.run(day.rng.uniform(0, 30))
    day.wish("{Help}")
    day.run(CHOOSING_S, lambda: day.sounding)
    return {"HELP": "", "PLEASE COME": "a false call", "": "silence"}[day.sounding]


def seeds():
    """The first of them meet every fault, mode and layout, and all meet each fault in each mode."""
    return [pytest.param(n, marks=[pytest.mark.slow] * (n >= len(FAULTS))) for n in range(DAYS)]


@pytest.mark.parametrize("seed", seeds())
def test_a_person_who_wants_help_is_heard_in_time_and_loses_no_text(make_day, seed):
    fault, mode = FAULTS[seed % len(FAULTS)], MODES[seed % len(MODES)]
    day = make_day(seed, mode, layout := list(LAYOUTS)[seed % len(LAYOUTS)])
    assert wants_help(day, fault) == "", (fault, mode, layout, day.fault_s, day.time_s)
    day.fault, text = "", day.task.text
    day.task.close()
    assert TextStore(day.person).load() == text


def always(value):
    return property(lambda self: value, lambda self, _: None)


def taking_every_epoch(prover, event, *rest, hear=Prover.hear):
    hear(prover, replace(event, usable=True) if isinstance(event, Scored) else event, *rest)


def trusting_every_flash(watch, proof, cause, now_s, hear=Watch.hear):
    hear(watch, replace(proof, served_s=proof.trial_s + proof.good_s), cause, now_s)


@pytest.mark.parametrize(
    ("fault", "mode", "owner", "name", "weakened"),
    [
        ("hidden", "resting", Session, "_is_seen", lambda session: True),
        ("keys with no Help", "paused", Prover, "has_help", always(True)),
        ("noise", "paused", Prover, "hear", taking_every_epoch),
        ("dead learner", "uncalibrated", FreeSpelling, "can_select", always(True)),
        ("crash loop", "paused", Watch, "hear", trusting_every_flash),
    ],
    ids=["seen", "has Help", "usable epochs", "can select", "trials end"],
)
def test_without_a_condition_of_the_proof_it_is_silent(
    make_day, monkeypatch, fault, mode, owner, name, weakened
):
    monkeypatch.setattr(owner, name, weakened, raising=False)
    day = make_day(1, mode, "writing")
    assert wants_help(day, fault) == "silence"
    day.task.close()


@pytest.mark.slow
@pytest.mark.parametrize("strength", [1.5, 0.6], ids=["strong", "weak"])
def test_calm_hours_of_writing_resting_and_refitting_call_nobody(
    monkeypatch, data, tmp_path, strength
):
    hours = float(os.environ.get("SPELLER_CALM_HOURS", 12))
    model = calibrate(record_calibration(tmp_path / "a.xdf", 12, 10, strength=strength)).model
    day = Day(monkeypatch, data.person("a"), Settings(), model, 1, strength)
    assert (model.description.figures["auc"] < 0.8) == (strength < 1)
    while day.time_s < 3600 * hours:
        for wishes, minutes in [("we sat in the sun{Speak}" * 99, 15), ("{}" * 9999, 45)]:
            day.wish(wishes)
            seconds = 60 * minutes * day.rng.uniform(0.5, 1.5)
            assert not day.run(seconds, lambda: day.sounding == "PLEASE COME"), day.time_s
            day.set(False)
    day.task.close()
    assert day.task.text.count("we sat in the sun") > hours / 2
    assert len(ModelStore(day.person).paths()) > 0  # so it has been refitted


@pytest.mark.parametrize("sequences", [1, 15])
def test_with_a_fixed_count_someone_who_looks_away_comes_to_rest(make_day, sequences):
    day = make_day(0, "fixed count", "classic", sequences)
    assert day.run(200, lambda: day.session.view.prompt and day.session.view.prompt.resting)
    assert sequences == 1 or day.task.text == ""  # one sequence cannot tell who attends
    day.task.close()

"""Simulated EEG, off the clock. benchmarks.uncalibrated has the figures on real EEG."""

from dataclasses import replace

import numpy as np
import pytest

from acquisition import read_recording
from acquisition.sources.simulated import SimulatedSource
from processing.unlabelled import Finding
from speller.calibration.self_training import learner_for
from speller.engine.decision import Selection, Stopping
from speller.engine.layout import load_layout
from speller.engine.task import NO_EVIDENCE
from speller.people.model_store import ModelStore
from speller.people.saved_spelling import SavedSpelling
from speller.system.background import Inline
from speller.writing.adaptation.modes import Mode
from speller.writing.free_spelling import FreeSpelling
from tests.support import spell


class Later(SimulatedSource):
    """An amplifier whose samples come 120 ms later than in the calibration."""

    def see(self, onset_s, attended):
        super().see(onset_s + 0.12, attended)


def writes(person, model, wishes, source, trials, **plan):
    settings = person.settings()
    settings = replace(settings, writing=replace(settings.writing, language="none"))
    learner = learner_for(model, source.info, Inline())

    def done(count):
        return count >= trials or task.text == wishes.rpartition("}")[2] != ""

    task = SavedSpelling(person, settings, model, lambda: learner, enough=done)
    return spell(model, wishes, source, task=task, **plan), learner


def test_with_no_model_it_writes_speeds_up_leaves_a_model_and_replays_exactly(cli, data, tmp_path):
    person, path = data.person("a"), tmp_path / "run.xdf"
    recorded = {"record_to": path, "notes": {"kind": "spelling"}}
    live, learner = writes(person, None, "quick fox", SimulatedSource(1), 14, **recorded)
    assert (live.text, learner.mode) == ("quick fox", Mode.YOUNG)
    assert live.selections[0] == {
        "symbol": None,
        "flashes": 180,
        "confidence": pytest.approx(1 / 36, abs=0.02),
    }
    assert live.selections[-1]["flashes"] < 120
    assert ModelStore(person).load().description.figures["grade"] == "good"
    assert cli("replay", path, "--headless") == live.summary()
    assert read_recording(path).text == "quick fox"


def test_with_no_response_it_says_so_and_writes_nothing(data):
    live, learner = writes(data.person("a"), None, "{}" * 9, SimulatedSource(1), 8)
    assert (live.text, learner.model, learner.mode) == ("", None, Mode.NO_MODEL)
    assert not learner.can_select


@pytest.mark.parametrize("idling", ["", "{}" * 4], ids=["while writing", "while resting"])
def test_a_model_that_no_longer_fits_is_replaced_and_kept(returning, simulated, caplog, idling):
    source = Later(1, strength=1.5)
    live, learner = writes(returning, simulated.model, f"{idling}quick fox", source, 30)
    assert live.text == "quick fox"
    assert "no longer fits" in caplog.text
    assert (learner.mode.search_selects, ModelStore(returning).paths()[0].name[:4]) == (
        False,
        "0001",
    )
    assert ModelStore(returning).load().fingerprint == learner.model.fingerprint


def test_looking_away_never_replaces_a_good_model(returning, simulated, caplog):
    live, learner = writes(returning, simulated.model, "{}" * 25, SimulatedSource(2), 24)
    assert (live.text, learner.model, caplog.text) == ("", simulated.model, "")


@pytest.mark.parametrize(("spoken", "text"), [(False, "be"), (True, "a e")])
def test_an_early_letter_is_put_right_unless_it_has_been_spoken(monkeypatch, spoken, text):
    learner = learner_for(None, SimulatedSource().info, Inline())
    task = FreeSpelling(load_layout("writing"), Stopping(), learner=learner)

    def select(*labels):
        """The search finds these keys in the trials so far."""
        pages = [
            *(trial.page for trial in learner._search.trials),
            (prompt := task.next_prompt()).page,
        ]
        hot = [
            [key.label == label for key in page.keys]
            for page, label in zip(pages, labels, strict=True)
        ]
        monkeypatch.setattr(
            learner._search,
            "run",
            lambda rate_hz, patience_s: [Finding(np.array(h, float), 20) for h in hot],
        )
        unscored = Selection(None, 1, 0, np.array(prompt.prior))
        task.conclude(prompt, task.review(prompt, unscored, NO_EVIDENCE), NO_EVIDENCE)

    select("A")
    between = ["Menu", "Speak"] if spoken else []
    for count in range(len(between)):
        select("A", *between[: count + 1])
    select("B", *between, "E")
    assert task.text == text

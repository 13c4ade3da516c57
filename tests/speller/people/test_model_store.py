import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from acquisition import Setup
from speller.engine.stimuli import Stimuli
from speller.people.folders import DataFolder
from speller.people.model_store import ModelStore
from speller.people.settings import Settings
from speller.workflows.calibrating import TrainingData, train_and_save
from speller.writing.settings import Writing
from tests.support import record_calibration

OTHER = Settings(Stimuli(off_ms=200), Writing("classic"), Setup("lsl:other"))


@pytest.mark.parametrize(
    ("strength", "interrupted", "kept", "used"),
    [
        (0, "", False, False),
        (2, "Stopped.", True, False),
        (0.9, "", True, False),
        (2, "", True, True),
    ],
    ids=["failed", "interrupted", "clearly worse", "as good"],
)
def test_what_works_is_replaced_only_by_what_works(returning, strength, interrupted, kept, used):
    before, examples = returning.settings(), record_calibration(None, 6, 6, strength=strength)
    outcome = train_and_save(
        TrainingData(examples, "toeplitz", None, "", OTHER, interrupted), returning
    )
    assert (bool(outcome.model_path), outcome.in_use) == (kept, used)
    assert (returning.settings() != before) == used


def test_choosing_a_model_brings_its_settings_and_going_back_restores_them(
    cli, returning, simulated
):
    before = returning.settings()
    second = ModelStore(returning).add(simulated.model, "calibrated", OTHER)
    assert cli("models", "--user", "a", "--use", "0002")["in_use"] == str(second)
    now = returning.settings()
    assert (now.setup, now.stimuli) == (OTHER.setup, OTHER.stimuli)
    assert now.writing == replace(before.writing, layout="classic")
    cli("models", "--user", "a", "--use", "0001")
    assert returning.settings() == before
    assert "must fit one" in cli.fails("models", "--user", "a", "--use", "000")


def test_format_1_keeps_its_latest_model_whatever_is_added(tmp_path, simulated):
    old = shutil.copytree(Path(__file__).parents[2] / "fixtures/format-1", tmp_path / "old")
    models = ModelStore(DataFolder(old).person("Simulated"))
    (latest,) = models.paths()
    shutil.copy(simulated.model_path, latest.with_name("backup.zip"))
    assert models.in_use() == latest
    models.add(simulated.model, "calibrated")
    assert models.in_use() == latest

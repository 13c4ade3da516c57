from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from acquisition import Chunk, read_recording
from acquisition.sources.simulated import SimulatedSource
from processing.methods import DEFAULT
from speller.calibration.labelled_epochs import cut_epochs
from speller.live.replay import replay_plan
from speller.live.run import Run
from speller.live.transcript import Transcript
from tests.support import spell


class Faulty(SimulatedSource):
    def __init__(self, damage):
        super().__init__(1, strength=1.5)
        self.damage = damage

    def until(self, time_s):
        chunk = super().until(time_s)
        return self.damage(*chunk) if time_s > 5 else chunk


def replayed(recording, model, chunk_size=0, **choices):
    transcript = Transcript()
    plan = replace(replay_plan(recording, model, **choices), listeners=[transcript])
    with Run(recording.info, plan) as run:
        run.play(recording, chunk_size)
    return transcript


@pytest.fixture(scope="module")
def live(simulated, tmp_path_factory):
    """With jittered stamps, a gap, and a model that is refitted on the way."""
    rng, path = np.random.default_rng(0), tmp_path_factory.mktemp("live") / "run.xdf"

    def damage(samples, stamps_s):
        kept = (stamps_s < 20) | (stamps_s > 20.5)
        return Chunk(samples[kept], stamps_s[kept] + rng.exponential(0.002))

    wishes = "my fox is quick zq vx jk a"
    transcript = spell(simulated.model, wishes, Faulty(damage), learn=True, record_to=path)
    assert transcript.text == wishes
    return transcript, read_recording(path)


@settings(max_examples=5)
@given(st.integers(8, 5000))
def test_a_replay_gives_what_the_live_run_gave_for_any_chunk_size(simulated, live, chunk_size):
    transcript, recording = live
    assert any(trial.prompt["model"] for trial in recording.trials)
    assert replayed(recording, simulated.model, chunk_size).summary() == transcript.summary()


def test_training_cuts_the_epochs_that_the_live_run_cut(simulated):
    examples = cut_epochs([simulated.recording], DEFAULT)
    np.testing.assert_array_equal(examples.epochs, simulated.examples.epochs)


def test_a_model_works_at_another_rate_with_more_channels_in_another_order(simulated):
    channels = ("Fp1", *reversed(simulated.model.description.channels))
    source = SimulatedSource(2, channels=channels, rate_hz=1000, strength=1.5)
    assert spell(simulated.model, "hi you", source).text == "hi you"


@pytest.mark.parametrize("value", [np.nan, 0.0, 262_000.0])
def test_spelling_survives_one_dead_channel_and_a_dead_cap_types_nothing(simulated, value):
    def dying(columns):
        return Faulty(
            lambda x, t: Chunk(np.where(np.arange(10) < columns, np.float32(value), x), t)
        )

    assert spell(simulated.model, "hi you", dying(1)).text == "hi you"
    assert spell(simulated.model, "hi you", dying(10), trials=4).text == ""


def test_somebody_who_looks_away_types_nothing(simulated):
    transcript = spell(simulated.model, "{}" * 12)
    assert [selection["symbol"] for selection in transcript.selections] == [None] * 12

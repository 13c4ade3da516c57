import numpy as np
import pytest

from acquisition import Chunk, StreamInfo
from acquisition.conditioner import Conditioner


def condition(samples, rate_hz, **info):
    names = tuple(map(str, range(samples.shape[1])))
    info = StreamInfo("test", rate_hz, names, **{"eeg": tuple(range(len(names))), **info})
    return Conditioner(info).process(Chunk(samples, np.arange(len(samples)) / rate_hz), last=True)


def test_decimation_keeps_the_eeg_in_place_and_lets_nothing_alias():
    times_s = np.arange(4 * 2048) / 2048
    eeg = condition(np.sin(2 * np.pi * times_s[:, None] * [8, 250]), 2048)
    assert np.diff(eeg.times_s) == pytest.approx(1 / 256)
    assert eeg.samples[256:, 0] == pytest.approx(
        np.sin(2 * np.pi * 8 * eeg.times_s[256:]), abs=0.01
    )
    assert np.abs(eeg.samples[256:, 1]).max() < 0.001


def test_stray_nan_is_bridged_and_a_still_channel_is_dead():
    rng = np.random.default_rng(0)
    samples = rng.standard_normal((1000, 4))
    samples[rng.random(1000) < 0.02, 0] = np.nan
    samples[500:, 1:] = [np.nan, 0, 262_000]
    eeg = condition(samples, 250)
    assert np.isfinite(eeg.samples).all()
    assert not eeg.dead[:500].any()
    assert eeg.dead[600:].mean(axis=0).tolist() == [0, 1, 1, 1]


def test_the_reference_removes_what_is_common_and_ignores_a_dead_channel():
    samples = np.random.default_rng(0).standard_normal((1000, 1)) + np.array([3e4, -2e4, 0])
    samples[:, 2] = np.nan
    eeg = condition(samples, 250, reference=(0, 1, 2))
    assert eeg.samples[100:, :2] == pytest.approx(0, abs=1e-6)


def test_a_short_gap_is_bridged_by_a_straight_line():
    numbers = np.delete(np.arange(1000.0), range(600, 612))
    info = StreamInfo("test", 250, ("Cz",), (0,))
    eeg = Conditioner(info).process(Chunk(numbers[:, None], numbers / 250), last=True)
    np.testing.assert_allclose([eeg.samples[:, 0], 250 * eeg.times_s], [range(1000)] * 2, atol=1e-6)

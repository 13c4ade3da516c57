import numpy as np
import pytest

from processing import Band, EpochSpec
from processing.epochs import EpochStream
from processing.filter import UNFILTERED, CausalFilter


def cut(times_s, onsets_s, rate_hz):
    stream = EpochStream(EpochSpec(UNFILTERED), 1, rate_hz)
    for onset_s in onsets_s:
        stream.expect(onset_s, None)
    pushed = stream.push(times_s[:, None], times_s, np.zeros((len(times_s), 1), bool))
    return np.array([epoch[0] for _, epoch in [*pushed, *stream.drain()]])


@pytest.mark.parametrize("rate_hz", [200, 256, 499.8])
def test_epochs_are_cut_by_time_at_any_rate(rate_hz):
    (epoch,) = cut(np.arange(0, 40, 1 / rate_hz), [30.0017], rate_hz)
    np.testing.assert_allclose(epoch, 30.0017 + EpochSpec().times_s, atol=1e-5)


@pytest.mark.parametrize("step_s", [0.5, -0.5])
def test_no_epoch_spans_a_gap_a_step_back_or_the_end(step_s):
    times_s = np.arange(0, 10, 0.004)
    epochs = cut(times_s + step_s * (times_s >= 5), [1, 4.7, 7, 10.2], 250)
    assert np.isnan(epochs).all(axis=1).tolist() == [False, True, False, True]


def test_the_filter_keeps_its_state_and_removes_offset_and_mains():
    waves = np.sin(2 * np.pi * np.arange(2560)[:, None] / 256 * [5, 50]) + 30_000
    whole, pieces = CausalFilter(Band(), 256).process(waves), CausalFilter(Band(), 256)
    np.testing.assert_array_equal(
        np.vstack([pieces.process(p) for p in np.split(waves, [1, 700])]), whole
    )
    assert np.abs(whole[-256:]).max(axis=0) == pytest.approx([1, 0], abs=0.03)

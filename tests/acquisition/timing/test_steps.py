import numpy as np
import pytest

from acquisition import Recording, StreamInfo
from acquisition.recording import Marker
from acquisition.timing.steps import settle_steps

TRUE_S = np.arange(100 * 100) / 100
STEADY_S = np.arange(1, 99, 0.2)


def settled(step_s, markers_s, samples=None):
    samples = (
        np.random.default_rng(0).standard_normal((len(TRUE_S), 4)) if samples is None else samples
    )
    stamps_s = TRUE_S + step_s * (TRUE_S >= 40)
    recording = Recording(StreamInfo("", 100, tuple("abcd"), (0, 1, 2, 3)), samples, stamps_s)
    markers = [Marker(time_s, "x") for time_s in markers_s]
    return settle_steps(recording, [markers], "a.xdf"), [marker.time_s for marker in markers]


@pytest.mark.parametrize("step_s", [-0.5, -30, 15])
def test_markers_that_go_on_settle_a_step(step_s, caplog):
    recording, _ = settled(step_s, STEADY_S)
    np.testing.assert_allclose(recording.stamps_s, TRUE_S, atol=1e-9)
    assert f"{step_s:+.2f} s at 40.0 s" in caplog.text


def test_markers_that_stepped_too_are_mended_with_the_stamps():
    recording, markers_s = settled(-5, STEADY_S - 5 * (STEADY_S >= 40))
    np.testing.assert_allclose([*recording.stamps_s, *markers_s], [*TRUE_S, *STEADY_S], atol=1e-9)


def test_a_step_in_a_pause_is_named_and_left(caplog):
    recording, _ = settled(-0.5, STEADY_S[np.abs(STEADY_S - 40) > 3])
    assert recording.open_steps_s == pytest.approx([-0.5])
    assert "may be mistimed" in caplog.text


def test_a_true_gap_stays_and_a_seamless_signal_shows_that_there_was_none():
    waves = np.sin(TRUE_S[:, None] * [1.1, 2.3, 3.7, 5.1])
    broken = np.sin((TRUE_S + 2 * (TRUE_S >= 40))[:, None] * [1.1, 2.3, 3.7, 5.1])
    assert settled(2, STEADY_S[:-50], broken)[0].mended_steps_s == ()
    assert settled(2, STEADY_S[:-50], waves)[0].mended_steps_s == pytest.approx([2])

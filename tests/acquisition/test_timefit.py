import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from acquisition.timefit import TimeFit, fit_times
from tests.stamps import arrivals, cases

CASES = cases()


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_samples_are_timed_within_4_ms_and_only_true_loss_is_counted(case):
    fit = TimeFit(case.rate_hz)
    errors_s = fit.push(case.stamps_s, last=True) - case.true_s
    assert np.mean(np.abs(errors_s[case.judged]) < 0.004) >= 0.99
    assert fit.lost == pytest.approx(case.lost, abs=1)


@pytest.mark.parametrize("true_hz", [499.8, 500.6])
def test_the_true_rate_is_found(true_hz):
    fit = TimeFit(500)
    fit.push(arrivals(np.arange(30_000) / true_hz, 16, seed=1))
    assert fit.rate_hz == pytest.approx(true_hz, abs=0.02)


def test_stamps_that_jump_back_start_a_new_segment():
    fit = TimeFit(256)
    times_s = fit.push(CASES["a clock step back"].stamps_s, last=True)
    assert fit.jumps == 1
    assert (np.diff(times_s) < 0).sum() == 1


@settings(max_examples=15)
@given(st.lists(st.integers(0, 8000), max_size=40))
def test_times_do_not_depend_on_the_chunks(cuts):
    stamps_s = CASES["a one-second gap"].stamps_s[10_000:18_000]
    fit = TimeFit(256)
    pieces = [fit.push(piece) for piece in np.split(stamps_s, sorted(cuts))]
    times_s = np.concatenate([*pieces, fit.push(np.empty(0), last=True)])
    np.testing.assert_array_equal(times_s, fit_times(stamps_s, 256))

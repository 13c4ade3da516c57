import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from acquisition import Chunk
from acquisition.timing.bad_link import BadLink, Mischief
from acquisition.timing.fit import TimeFit
from acquisition.timing.timeline import Timeline
from tests.stamps import Case, arrivals, cases

CASES = cases()
TRUE_S = 1000 + np.arange(256 * 60) / 256


def timed(stamps_s, rate_hz=256, counts=None):
    timeline = Timeline(rate_hz, None if counts is None else 0)
    samples = np.zeros(len(stamps_s)) if counts is None else counts
    return timeline, timeline.time_all(Chunk(samples[:, None], stamps_s))


@pytest.mark.parametrize("case", CASES.values(), ids=CASES)
def test_samples_are_timed_within_4_ms_and_only_true_loss_is_counted(case):
    case = Case(case.rate_hz, *(part[:200_000] for part in case[1:4]), case.lost)
    timeline, times_s = timed(case.stamps_s, case.rate_hz)
    assert np.mean(np.abs(times_s - case.true_s)[case.judged] < 0.004) >= 0.99
    assert timeline.lost == pytest.approx(case.lost, abs=1)
    # With no short gap, the times are those that format 1 gave.
    np.testing.assert_array_equal(times_s, TimeFit(case.rate_hz).push(case.stamps_s, last=True))


@pytest.mark.parametrize("share", [0.005, 0.02, 0.05])
@pytest.mark.parametrize("packet", [1, 2, 12])
@pytest.mark.parametrize("stamps", ["exact", "arrival"])
def test_lost_packets_are_counted_and_the_rest_keep_their_times(stamps, packet, share):
    link = BadLink(Mischief(share, packet, stamps), 256, seed=1)
    true_s, stamps_s = link.carry(Chunk(TRUE_S, TRUE_S))
    timeline, times_s = timed(stamps_s)
    assert timeline.lost == pytest.approx(link.lost, rel=0.05)
    assert np.percentile(np.abs(times_s - true_s), 90) < (1e-6 if stamps == "exact" else 0.005)


NUMBERS = np.arange(len(TRUE_S))
COUNTERS = {
    "Cyton": (1, NUMBERS % 256),
    "Daisy": (1, 2 * NUMBERS % 256),
    "Ganglion": (2, 100 + NUMBERS // 2 % 100),
    "Muse": (12, NUMBERS // 12),
}


@pytest.mark.parametrize(("packet", "counts"), COUNTERS.values(), ids=COUNTERS)
def test_a_counter_shows_what_bursts_hide(packet, counts):
    link = BadLink(Mischief(0.02, packet), 256, seed=1)
    kept, _ = link.carry(Chunk(NUMBERS, TRUE_S))
    timeline, times_s = timed(arrivals(TRUE_S, 120, seed=0)[kept], counts=counts[kept])
    assert timeline.lost == pytest.approx(link.lost, rel=0.05)
    assert np.percentile(np.abs(times_s - TRUE_S[kept]), 75) < 0.008


def test_a_counter_that_jumps_while_the_samples_go_on_is_not_believed():
    assert timed(TRUE_S, counts=NUMBERS + 50 * (NUMBERS > 5000))[0].lost == 0


def test_a_stall_after_which_everything_comes_is_no_loss():
    stamps_s = np.where((TRUE_S > 1020) & (TRUE_S < 1022), 1022, TRUE_S)
    timeline, times_s = timed(stamps_s)
    assert (timeline.lost, timeline.stalls) == (0, 1)
    np.testing.assert_allclose(times_s, TRUE_S, atol=1e-6)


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
@given(st.lists(st.integers(0, 8000), max_size=60), st.sampled_from([1, 2, 12]))
def test_times_do_not_depend_on_the_chunks(cuts, packet):
    gap_s = CASES["a one-second gap"].true_s[10_000:18_000]
    _, stamps_s = BadLink(Mischief(0.02, packet, "arrival"), 256, 0).carry(Chunk(gap_s, gap_s))
    timeline = Timeline(256)
    pieces = [timeline.push(Chunk(part, part)) for part in np.split(stamps_s, sorted(cuts))]
    pieces.append(timeline.push(Chunk.empty(1), last=True))
    times_s, arrived = map(np.concatenate, zip(*pieces, strict=True))
    np.testing.assert_array_equal(times_s[arrived], timed(stamps_s)[1])

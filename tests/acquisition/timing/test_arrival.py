import numpy as np
import pytest

from acquisition import Chunk
from acquisition.timing.arrival import ArrivalCheck
from acquisition.timing.bad_link import BadLink, Mischief
from acquisition.timing.timeline import Timeline

TRUE_S = 1000 + np.arange(256 * 60) / 256


def received(mischief, offset_s=0.0, arriving=lambda time_s: time_s):
    """The check, the samples lost and counted as lost, and each sample's error."""
    link, check, rng = BadLink(mischief, 256, 1), ArrivalCheck("A", 256), np.random.default_rng(0)
    true_s, stamps_s = [], []
    for packet_s in TRUE_S.reshape(-1, 12):
        if len((chunk := link.carry(Chunk(packet_s, packet_s + offset_s))).samples):
            now_s = arriving(packet_s[-1]) + 0.004 + rng.uniform(0, 0.01)
            true_s.append(chunk.samples)
            stamps_s.append(check.correct(chunk.stamps_s, now_s))
    times_s = (timeline := Timeline(256)).time_all(Chunk(*[np.concatenate(stamps_s)] * 2))
    return check, link.lost, timeline.lost, np.abs(times_s - np.concatenate(true_s))


@pytest.mark.parametrize("stamps", ["exact", "arrival", "counted"])
def test_steps_are_taken_out_and_loss_is_counted_with_any_kind_of_stamp(stamps):
    check, lost, counted, errors_s = received(Mischief(0.02, 12, stamps, (-0.5, -30, 15), 12))
    assert check.steps_s == pytest.approx([-0.5, -30, 15], abs=0.06)
    assert counted == pytest.approx(lost, rel=0.05)
    assert np.percentile(errors_s, 90) < 0.01
    assert bool(check.astray) == (stamps == "counted")


def test_a_stall_is_neither_a_step_nor_a_loss():
    check, _, counted, errors_s = received(Mischief(), arriving=lambda t: max(t, 1023 * (t > 1020)))
    assert (check.steps_s, check.astray, counted, errors_s.max() < 1e-6) == ([], "", 0, True)


@pytest.mark.parametrize("offset_s", [1.7e9, -5, 3, np.nan])
def test_stamps_on_another_clock_give_way_to_the_arrival(offset_s):
    assert np.percentile(received(Mischief(), offset_s)[-1], 90) < 0.01

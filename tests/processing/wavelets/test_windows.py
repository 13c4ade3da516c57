import numpy as np
import pytest

from processing import DWS, SEWS
from tests.support import planted


@pytest.mark.parametrize("latency_ms", [200, 450, 750])
def test_sews_finds_a_planted_response(latency_ms):
    epochs, target = planted(latency_ms / 1000)
    epochs += planted(latency_ms / 1000, size=1.3)[0][target].mean(axis=0) / 2  # as any flash gives
    start_ms, end_ms = SEWS(tau=0.2, shortest_s=0.1).fit(epochs, target).window_ms
    assert start_ms < latency_ms - 30 < latency_ms + 30 < end_ms < start_ms + 600


@pytest.mark.parametrize("window", [SEWS(tau=0.2, per_channel=True), DWS(per_channel=True)])
def test_each_channel_can_have_its_own_window(window):
    parts = [planted(latency_s, channels=1) for latency_s in (0.25, 0.7)]
    epochs, target = np.hstack([part[0] for part in parts]), parts[0][1]
    epochs -= epochs[target].mean(axis=0) / 3
    (early_start, early_end), (late_start, late_end) = window.fit(epochs, target).windows_ / 256
    assert early_start < 0.25 < early_end < 0.7
    assert 0.25 < late_start < 0.7 < late_end
    assert not window.transform(epochs)[:, 0, -1].any()

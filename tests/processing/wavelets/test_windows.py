import numpy as np
import pytest

from processing import DWS, SEWS
from tests.support import planted


@pytest.mark.parametrize("latency_ms", [200, 450, 750])
def test_sews_finds_a_planted_response(latency_ms):
    epochs, target = planted(latency_ms / 1000)
    wide, tight = (SEWS(tau=tau).fit(epochs, target).window_ms for tau in (0.1, 0.6))
    assert wide[0] <= tight[0] < latency_ms - 100 < latency_ms + 100 < tight[1] <= wide[1]
    assert tight[1] - tight[0] < 500


@pytest.mark.parametrize(
    "window", [SEWS(tau=0.6, per_channel=True), DWS(tau=0.4, per_channel=True)]
)
def test_each_channel_can_have_its_own_window(window):
    parts = [planted(latency_s, channels=1) for latency_s in (0.25, 0.7)]
    epochs, target = np.hstack([part[0] for part in parts]), parts[0][1]
    epochs -= epochs[target].mean(axis=0) / 3
    (early_start, early_end), (late_start, late_end) = window.fit(epochs, target).windows_ / 256
    assert early_start < 0.25 < early_end < 0.7
    assert 0.25 < late_start < 0.7 < late_end
    assert not window.transform(epochs)[:, 0, -1].any()

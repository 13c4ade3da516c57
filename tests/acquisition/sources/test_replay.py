import math

import numpy as np

from acquisition.sources.replay import ReplaySource
from acquisition.thread import AcquisitionThread
from tests.support import wait_until


def test_the_fastest_replay_waits_for_its_reader_and_loses_nothing(simulated):
    chunks = []
    with AcquisitionThread(ReplaySource(simulated.recording, math.inf)) as acquisition:
        wait_until(lambda: chunks.append(acquisition.ring.read()) or acquisition.ended)
        chunks.append(acquisition.ring.read())
    samples = np.concatenate([chunk.samples for chunk in chunks])
    np.testing.assert_array_equal(samples, simulated.recording.samples)


def test_a_paused_replay_gives_nothing(simulated):
    source = ReplaySource(simulated.recording, 0)
    source.open()
    assert len(source.read().stamps_s) == 0

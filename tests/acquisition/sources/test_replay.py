import math
import time

import numpy as np

from acquisition import Setup
from acquisition.sources import make_source
from acquisition.sources.replay import ReplaySource
from acquisition.thread import AcquisitionThread
from tests.support import SPELLER, process, wait_until


def test_the_fastest_replay_waits_for_its_reader_and_loses_nothing(simulated):
    chunks = []
    with AcquisitionThread(ReplaySource(simulated.recording, math.inf)) as acquisition:
        acquisition.start_playing()
        wait_until(lambda: chunks.append(acquisition.ring.read()) or acquisition.ended)
        chunks.append(acquisition.ring.read())
    samples = np.concatenate([chunk.samples for chunk in chunks])
    np.testing.assert_array_equal(samples, simulated.recording.samples)


def test_a_paused_replay_gives_nothing(simulated):
    source = ReplaySource(simulated.recording, 0)
    source.open()
    assert len(source.read().stamps_s) == 0


def test_a_recording_over_lsl_waits_until_it_is_wanted(simulated, name):
    """At this speed it would fill the buffer in 1.5 s."""
    with (
        process(*SPELLER, "simulate", simulated.path, "--name", name, "--speed", 20),
        AcquisitionThread(make_source(Setup(f"lsl:{name}"))) as acquisition,
    ):
        assert len(acquisition.source.script) == len(simulated.recording.trials)
        time.sleep(2)
        assert acquisition.ring.unread == 0
        acquisition.start_playing()
        wait_until(lambda: acquisition.ring.unread > 10)
        first = acquisition.ring.read().samples[:10]
    np.testing.assert_allclose(first, simulated.recording.samples[:10], rtol=1e-5)

import numpy as np
import pytest

from acquisition import Setup, SourceError, lsl
from acquisition.sources import make_source
from acquisition.sources.discovery import lsl_streams
from acquisition.thread import AcquisitionThread
from acquisition.timing.fit import TimeFit
from tests.support import counting_outlet, wait_until


def connect(name):
    return AcquisitionThread(make_source(Setup(f"lsl:{name}")))


def test_64_channels_at_2048_hz_arrive_whole_and_in_order(name):
    with counting_outlet(name, 64, 2048), connect(name) as acquisition:
        wait_until(lambda: acquisition.ring.unread > 3 * 2048)
        samples, stamps_s = acquisition.ring.read()
        assert f"lsl:{name}" in [found.source for found in lsl_streams()]
    assert samples.shape[1] == 64
    assert set(np.diff(samples[:, 0])) == {1}
    fit = TimeFit(2048)
    fit.push(stamps_s, last=True)
    assert fit.lost == 0


def test_an_outlet_that_comes_back_with_a_new_id_is_read_again(name):
    with counting_outlet(name) as first, connect(name) as acquisition:
        first.kill()
        wait_until(lambda: acquisition.problem)
        assert name in acquisition.problem
        acquisition.ring.skip()
        with counting_outlet(name):
            wait_until(lambda: acquisition.ring.unread and not acquisition.problem)


def test_stamps_on_another_clock_are_noticed_and_replaced(name, caplog):
    with counting_outlet(name, offset_s=1.7e12), connect(name) as acquisition:
        wait_until(lambda: acquisition.ring.unread)
        assert acquisition.ring.read().stamps_s[-1] <= acquisition.source.clock.now_s()
    assert "another clock" in caplog.text


def test_a_search_in_vain_ends_and_lists_what_it_saw(name):
    with (
        counting_outlet(name),
        pytest.raises(SourceError, match=f"called other.*seen.*{name}.*firewall.*KnownPeers"),
    ):
        connect("other").__enter__()


def test_unicorns_stream_is_found_and_gives_eight_electrodes_and_its_counter():
    outlet = lsl.pylsl.StreamOutlet(
        lsl.pylsl.StreamInfo("UN-2021.05.36", "Data", 17, 250, "float32", "u")
    )
    with connect("") as acquisition:
        info = acquisition.info
    del outlet
    assert (info.eeg, info.eeg_channels[4], info.counter) == (tuple(range(8)), "Pz", 15)

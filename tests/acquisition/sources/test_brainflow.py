import time

import numpy as np
import pytest
from brainflow.board_shim import BoardShim

from acquisition import AcquisitionError, Setup
from acquisition.sources import make_source
from acquisition.thread import AcquisitionThread
from tests.support import wait_until


def test_the_synthetic_board_gives_named_eeg_on_our_clock(cli):
    result = cli("check", "--source", "brainflow:synthetic", "--seconds", 2)
    assert result["channels"] == BoardShim.get_eeg_names(-1)
    assert (result["nominal_rate"], result["samples"] > 0) == (250, True)


def test_a_board_that_falls_silent_is_noticed_and_opened_again(tmp_path):
    rows = np.zeros((250, BoardShim.get_num_rows(-1)))
    rows[:, 1] = np.arange(250)
    rows[:, BoardShim.get_timestamp_channel(-1)] = time.time() + np.arange(250) / 250
    np.savetxt(path := tmp_path / "board.csv", rows, "%.6f", "\t")
    setup = Setup("brainflow:playback", options={"file": str(path), "master_board": "synthetic"})
    with AcquisitionThread(make_source(setup)) as acquisition:
        wait_until(lambda: "stopped sending" in acquisition.problem)
        wait_until(lambda: acquisition.ring.unread >= 500)
        samples, stamps_s = acquisition.ring.read()
        assert abs(stamps_s[-1] - acquisition.source.clock.now_s()) < 1e4  # not Unix time
    assert samples[:500, 0].tolist() == [*range(250)] * 2


@pytest.mark.parametrize(
    ("setup", "message"),
    [
        (Setup("brainflow:nonesuch"), "no BrainFlow board"),
        (Setup("brainflow:synthetic", options={"port": "1"}), "serial_port"),
        (Setup("brainflow:synthetic", options={"timeout": "soon"}), "whole number"),
        (Setup("brainflow:playback"), "master_board"),
    ],
)
def test_mistakes_are_named(setup, message):
    with pytest.raises(AcquisitionError, match=message):
        make_source(setup)


def test_a_board_gets_its_commands_its_true_unit_and_its_counter():
    source = make_source(
        Setup("brainflow:ant_neuro_ee_221", options={"config": "sampling_rate:500"})
    )
    assert (source._info.rate_hz, source._gains[0]) == (500, 1e6)
    assert source._info.channels[source._info.counter] == "Counter"


def test_a_command_that_the_board_refuses_is_named(tmp_path):
    np.savetxt(
        path := tmp_path / "board.csv", np.ones((9, BoardShim.get_num_rows(-1))), "%.6f", "\t"
    )
    options = {"file": str(path), "master_board": "synthetic", "config": "loopback_true"}
    options["config_streaming"] = "set_index_percentage:900"
    with pytest.raises(AcquisitionError, match="refuses 'set_index_percentage:900'"):
        AcquisitionThread(make_source(Setup("brainflow:playback", options=options))).__enter__()

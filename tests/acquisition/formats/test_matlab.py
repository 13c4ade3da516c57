import numpy as np
import pytest
from scipy import io

from acquisition import RecordingError, read_recording, read_runs
from tests import lab_files
from tests.support import record_calibration


@pytest.mark.parametrize("third", [False, True])
def test_the_competitions_count_columns_first(simulated, tmp_path, third):
    lab_files.competition(path := tmp_path / "run.mat", simulated.recording, third=third)
    recording = read_recording(path)
    assert (recording.text, recording.info.rate_hz) == ("QUICKBRO", 240)


def test_epfl_across_midnight(tmp_path):
    data = np.pad(np.random.default_rng(0).standard_normal((34, 8192)), [(0, 0), (0, 100)])
    events = [[2006, 5, 31, 23, 59, 59.8], [2006, 6, 1, 0, 0, 0.2], [2006, 6, 1, 0, 0, 0.6]]
    variables = {"data": data, "events": events, "stimuli": [4, 2, 6], "target": 2}
    io.savemat(path := tmp_path / "eeg_epochs.mat", variables)
    recording = read_recording(path)
    assert [flash.onset_s for flash in recording.flashes] == pytest.approx(
        [0.4, 0.8, 1.2], abs=1e-4
    )
    assert [(f.cells, f.target) for f in recording.flashes] == [
        ((3,), False),
        ((1,), True),
        ((5,), False),
    ]
    assert (len(recording.samples), recording.info.reference_channels) == (8192, ("MA1", "MA2"))


def test_another_matlab_file_is_refused(tmp_path):
    io.savemat(path := tmp_path / "other.mat", {"x": 1})
    with pytest.raises(RecordingError, match="not of BCI Competition"):
        read_recording(path)


@pytest.mark.parametrize("in_cells", [False, True])
def test_bnci_2014_with_one_run_or_several(simulated, tmp_path, caplog, in_cells):
    run = lab_files.santa_lucia(simulated.recording)
    io.savemat(path := tmp_path / "A01.mat", {"data": [run] * 3 if in_cells else run})
    runs = read_runs(path)
    assert [run.text for run in runs] == ["QUICKBRO"] * (3 if in_cells else 1)
    assert (runs[0].info.eeg_channels, caplog.text) == (simulated.recording.info.channels, "")


def test_every_run_of_bnci_2015_003_can_be_used(cli, simulated, tmp_path, caplog):
    record_calibration(tmp_path / "test.xdf", seed=1, text="water", strength=1.5)
    runs = {"train": simulated.recording, "test": read_recording(tmp_path / "test.xdf")}
    path = tmp_path / "s1.mat"
    io.savemat(path, {"s1": {n: lab_files.guger(r) for n, r in runs.items()}}, do_compression=True)
    assert read_recording(path).text == "QUICKBRO"
    assert "holds 2 runs" in caplog.text and cli("inspect", path)["runs"] == 2
    cli("calibrate", "--from", path, "--run", 1, "--user", "a", "--method", "slda")
    assert cli("replay", path, "--run", 2, "--user", "a", "--headless")["text"] == "WATER"
    assert "no run 3, but 2" in cli.fails("inspect", path, "--run", 3)
    assert [run.text for run in read_runs(path)] == ["QUICKBRO", "WATER"]

import numpy as np
import pytest
from scipy import io

from acquisition import RecordingError, read_recording
from tests import lab_files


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

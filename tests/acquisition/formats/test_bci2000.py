import numpy as np
import pytest

from acquisition import RecordingError, read_recording
from tests import lab_files


@pytest.mark.parametrize("kind", ["int16", "int32", "float32"])
def test_every_sample_type_gives_microvolts_and_the_text(simulated, tmp_path, kind):
    original, path = simulated.recording, tmp_path / "run.dat"
    path.write_bytes(lab_files.bci2000(original.samples, *lab_files.states(original), kind=kind))
    recording = read_recording(path)
    np.testing.assert_allclose(recording.samples, original.samples, atol=0.26)
    assert (recording.text, recording.info.eeg_channels[0]) == ("QUICKBRO", "1")


def test_a_matrix_of_another_size(tmp_path):
    codes = np.repeat([0, 1, 0, 2, 0, 3, 0, 4, 0, 5, 0], 20)
    data = lab_files.bci2000(
        np.zeros((220, 2)), codes, np.isin(codes, [2, 3]) * 1, rows=2, columns=3
    )
    (path := tmp_path / "small.dat").write_bytes(data)
    assert read_recording(path).text == "D"
    path.write_bytes(data.replace(b"SourceCh= 2 ", b"SourceCh=9999 "))
    with pytest.raises(RecordingError, match="9999 channels"):
        read_recording(path)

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
        np.zeros((220, 2)), codes, np.isin(codes, [2, 3]) * 1, menus=[[[*"ABC"], [*"DEF"]]]
    )
    (path := tmp_path / "small.dat").write_bytes(data)
    assert read_recording(path).text == "D"
    path.write_bytes(data.replace(b"SourceCh= 2 ", b"SourceCh=9999 "))
    with pytest.raises(RecordingError, match="9999 channels"):
        read_recording(path)


def test_further_menus_are_followed_or_refused_by_name(tmp_path):
    menus = [[["A", "B"], ["C", "<GTO2>"]], [["1", "2", "3"], ["4", "5", "<BK>"]]]
    codes, targets, selected = [], [], []
    for lines, attended, key in [(4, (2, 4), 4), (5, (1, 5), 3), (5, (2, 5), 6), (4, (1, 4), 2)]:
        own = np.concatenate([*([code] * 20 + [0] * 20 for code in range(1, lines + 1)), [0] * 400])
        codes, targets = [*codes, *own], [*targets, *np.isin(own, attended)]
        selected += [0] * (len(own) - 300) + [key] * 100 + [0] * 200
    parts = np.zeros((len(codes), 2)), np.array(codes), np.array(targets, int)
    path = tmp_path / "menus.dat"
    path.write_bytes(lab_files.bci2000(*parts, menus=menus, selected=np.array(selected)))
    assert read_recording(path).text == "<GTO2>3<BK>B"
    path.write_bytes(lab_files.bci2000(*parts, menus=menus))
    with pytest.raises(RecordingError, match="2 menus, and no state SelectedTarget"):
        read_recording(path)

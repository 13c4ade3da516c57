import json

import numpy as np
import pytest
import pyxdf

from acquisition import Chunk, RecordingError, read_recording
from acquisition.recorder import Recorder


def test_pyxdf_reads_the_samples_and_every_event(simulated):
    eeg, markers = pyxdf.load_xdf(simulated.path, dejitter_timestamps=False)[0]
    np.testing.assert_array_equal(eeg["time_series"], simulated.recording.samples)
    assert eeg["footer"]["info"]["sample_count"] == [str(len(simulated.recording.samples))]
    assert float(markers["footer"]["info"]["last_timestamp"][0]) == markers["time_stamps"][-1]
    events = [json.loads(text)["event"] for (text,) in markers["time_series"]]
    assert [events.count(kind) for kind in ("run", "trial", "flash", "selection")] == [1, 8, 576, 8]


def test_a_cut_recording_gives_what_it_holds_with_a_warning(simulated, tmp_path, caplog):
    path, whole = tmp_path / "cut.xdf", simulated.recording
    recorder = Recorder(path, whole.info)
    recorder.write(next(whole.chunks()))
    recorder.close()
    path.write_bytes((data := path.read_bytes()) + data[-11_000:-5000])
    np.testing.assert_array_equal(read_recording(path).samples, whole.samples[:256])
    assert "cut off" in caplog.text


def test_an_existing_file_is_not_overwritten(simulated, tmp_path, caplog):
    (path := tmp_path / "old.xdf").write_text("precious")
    recorder = Recorder(path, simulated.recording.info)
    recorder.write(Chunk.empty(10))
    recorder.close()
    assert path.read_text() == "precious"
    assert "The run goes on" in caplog.text


def test_a_newer_format_is_refused_with_that_reason(simulated, tmp_path):
    path = tmp_path / "new.xdf"
    path.write_bytes(simulated.path.read_bytes().replace(b'format="3"', b'format="9"'))
    with pytest.raises(RecordingError, match="newer version"):
        read_recording(path)

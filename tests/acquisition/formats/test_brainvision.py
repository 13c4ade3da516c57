import numpy as np
import pytest

from acquisition import RecordingError, read_recording
from acquisition.export import export

SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "legacy code page": lambda text: text.encode("cp1252"),
    "upper case": lambda text: text.replace("µ", "u").upper().encode(),
    "other line ends": lambda text: text.replace("\n", "\r").encode(),
}


@pytest.fixture
def header(simulated, tmp_path):
    export(simulated.recording, tmp_path / "run.vhdr")
    return tmp_path / "run.vhdr"


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_text_files_as_people_save_them_read_the_same(header, save):
    clean = read_recording(header)
    for path in (header, header.with_suffix(".vmrk")):
        path.write_bytes(save(path.read_text("utf-8")))
    saved = read_recording(header)
    np.testing.assert_array_equal(saved.samples, clean.samples)
    assert saved.flashes == clean.flashes


def test_renamed_files_still_belong_together(header):
    for path in list(header.parent.glob("run.*")):
        path.rename(path.with_stem("José 2"))
    assert read_recording(header.with_stem("José 2")).text == "QUICKBRO"


def test_cut_samples_give_what_they_hold(header, caplog):
    (data := header.with_suffix(".eeg")).write_bytes(data.read_bytes()[: 40 * 10_000 + 7])
    assert len(read_recording(header).samples) == 10_000
    assert "cut off" in caplog.text


def test_a_header_that_claims_too_much_is_refused(header):
    header.write_text(
        header.read_text("utf-8").replace("Channels=10", "Channels=99999999"), "utf-8"
    )
    with pytest.raises(RecordingError, match="99999999 channels"):
        read_recording(header)

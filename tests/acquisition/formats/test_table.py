import re

import numpy as np
import pytest

from acquisition import ReadOptions, RecordingError, read_recording
from tests import lab_files

CLEAN = lab_files.table()
OPTIONS = {"target": ("2",), "nontarget": ("1",)}
SAVED = {
    "byte-order mark": CLEAN.encode("utf-8-sig"),
    "UTF-16 with tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "legacy code page": CLEAN.replace("TP9", "TP9 (µV)").encode("cp1252"),
    "semicolons and decimal commas": CLEAN.replace(",", ";").replace(".", ",").encode(),
    "quoted decimal commas": re.sub(r"(-?\d+)\.(\d+)", r'"\1,\2"', CLEAN).encode(),
    "decimal commas but for the times": re.sub(
        r"(;-?\d+)\.", r"\1,", CLEAN.replace(",", ";")
    ).encode(),
    "title rows": f"Session 3, left cap\n,,,,\n\n{CLEAN}".encode(),
    "empty rows": CLEAN.replace(",1\n", ",1\n\n,,,,\n").encode(),
    "empty cells for no marker": CLEAN.replace(",0\n", ",\n").encode(),
    "upper case": CLEAN.upper().encode(),
    "old Mac line ends": CLEAN.replace("\n", "\r").encode(),
    "a row of notes": CLEAN.replace("Marker\n", "Marker\ns,left,front,spare,code\n").encode(),
    "a row of units": CLEAN.replace("Marker\n", "Marker\ns,uV,uV,uV,\n").encode(),
}


@pytest.fixture
def read(tmp_path):
    def read(data, **options):
        (path := tmp_path / "séance 1.csv").write_bytes(
            data if isinstance(data, bytes) else data.encode()
        )
        return read_recording(path, ReadOptions(**options))

    return read


def test_the_clean_table(read):
    recording = read(CLEAN, **OPTIONS)
    assert (recording.info.rate_hz, recording.info.eeg_channels) == (256, ("TP9", "AF7"))
    assert recording.samples[0].tolist() == pytest.approx([6.287, -6.605, 32.021])
    targets_s = [flash.onset_s - 3868 for flash in recording.flashes if flash.target]
    assert targets_s == pytest.approx(np.array([25, 225, 425]) / 256, abs=0.002)


@pytest.mark.parametrize("data", SAVED.values(), ids=SAVED)
def test_a_table_as_people_save_it_reads_the_same(read, data):
    clean, saved = read(CLEAN, **OPTIONS), read(data, **OPTIONS)
    np.testing.assert_array_equal(saved.samples, clean.samples)
    assert (saved.info.rate_hz, saved.info.eeg, saved.flashes) == (256, (0, 1), clean.flashes)


def test_units_in_the_header_are_converted(read):
    recording = read("Time (ms),Cz [mV]\n" + "".join(f"{4 * n},0.02\n" for n in range(50)))
    assert (recording.info.rate_hz, recording.samples[0, 0]) == (250, pytest.approx(20))


def test_without_clear_times_the_rate_must_be_given(read):
    numbered = "time,Cz\n" + "".join(f"{n},5\n" for n in range(50))
    with pytest.raises(RecordingError, match="--rate"):
        read(numbered)
    assert read(numbered, rate_hz=200).stamps_s[1] == 0.005


def test_a_cut_row_is_left_out_with_a_warning_but_a_bad_one_is_named(read, caplog):
    assert len(read(CLEAN[:-15]).samples) == 599
    assert "cut off" in caplog.text
    with pytest.raises(RecordingError, match="line 2 has 'six' where a number"):
        read(CLEAN.replace("6.287", "six"))


def test_a_comma_that_may_group_thousands_is_not_guessed_at(read):
    with pytest.raises(
        RecordingError, match="1,234 in column Cz may have a decimal or a thousands"
    ):
        read("Cz;Pz\n" + "987;5\n1,234;6\n" * 20, rate_hz=250)

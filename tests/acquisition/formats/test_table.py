import re
from datetime import datetime, timedelta

import numpy as np
import pytest

from acquisition import Montage, ReadOptions, RecordingError, read_recording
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


def with_column(name, cell, text=CLEAN):
    header, *rows = text.splitlines()
    return "\n".join([f"{header},{name}", *(f"{row},{cell(n)}" for n, row in enumerate(rows)), ""])


@pytest.mark.parametrize(
    ("cell", "role"),
    [
        (lambda n: n % 256, "counter"),
        (lambda n: 4 - n // 200, "other signal"),
        (lambda n: 7, "other signal"),
        (lambda n: n / 7 if n > 400 else "", "other signal"),
        (lambda n: round(np.sin(n * n), 3), "EEG"),
    ],
)
def test_a_strange_column_goes_by_its_values_and_the_doubt_names_its_flag(read, caplog, cell, role):
    text = with_column("Zork", cell)
    assert read(text).roles["Zork"] == role
    assert re.search("Zork.*--channels", caplog.text)
    caplog.clear()
    settled = read(text, montage=Montage(channels=("TP9", "Zork")))
    assert (settled.info.eeg_channels, caplog.text) == (("TP9", "Zork"), "")


def test_markers_under_any_name_are_found_and_the_flag_settles_it(read, caplog):
    text = CLEAN.replace("Marker", "Class")
    assert read(text, **OPTIONS).flashes == read(CLEAN, **OPTIONS).flashes
    assert re.search("Class.*--marker-column", caplog.text)
    caplog.clear()
    assert (len(read(text, marker_column=("class",)).markers), caplog.text) == (12, "")
    assert read(text, marker_column=("none",)).markers == ()
    with pytest.raises(RecordingError, match="no 'Kind' for --marker-column; it has timestamps"):
        read(text, marker_column=("Kind",))


def test_a_table_with_no_header_is_read_when_its_times_are_named(read):
    recording = read(CLEAN.partition("\n")[2], time_column="1", **OPTIONS)
    assert (recording.info.rate_hz, len(recording.info.eeg), len(recording.flashes)) == (256, 3, 12)


def test_a_label_that_is_held_may_hide_flashes_and_says_so(read, caplog):
    plain = "".join(f"{line.rpartition(',')[0]}\n" for line in CLEAN.splitlines())
    labels = ["", "nontarget", "nontarget", "target", "nontarget", "target"]
    assert len(read(with_column("Marker", lambda n: labels[n // 100], plain)).flashes) == 4
    assert "flashes may be missing" in caplog.text


def test_a_channel_that_begins_late_is_kept(read):
    recording = read(re.sub(r"(?m)^(3868\.\d+|3869\.[0-4]\d+),[^,]+", r"\1,", CLEAN))
    assert (recording.info.eeg_channels, len(recording.samples)) == (("TP9", "AF7"), 600)
    assert np.isnan(recording.samples[:, 0]).sum() == 384


def test_a_missing_time_is_bridged_and_dates_may_cross_midnight(read, caplog):
    assert read(CLEAN.replace("3868.008", "")).stamps_s[2] == pytest.approx(3868.008)
    assert "1 rows have no time" in caplog.text
    moments = [datetime(2020, 1, 31, 23, 59, 59) + n * timedelta(seconds=0.004) for n in range(500)]
    recording = read("Time,Cz\n" + "".join(f"{t:%d/%m/%Y %H:%M:%S.%f},1.5\n" for t in moments))
    assert (recording.info.rate_hz, np.ptp(recording.stamps_s)) == (250, pytest.approx(1.996))


def test_a_lost_sample_is_no_event_row(read):
    text = "Cz,Pz,Marker\n" + "1.5,2.5,0\n" * 9 + "nan,nan,0\n" + "1.5,2.5,1\n"
    assert read(text, rate_hz=100).markers == ((pytest.approx(0.1), "1"),)


def test_two_columns_that_share_values_are_not_merged(read, caplog):
    text = with_column("Stimulus", lambda n: (n % 50 == 40) * (1 + n // 50 % 2))
    assert read(text, **OPTIONS).flashes == read(CLEAN, **OPTIONS).flashes
    assert "Marker and Stimulus each have the markers 2, 1" in caplog.text
    other = read(text, target=("Stimulus/2",), nontarget=("Stimulus/1",)).flashes
    assert other == read(text, marker_column=("Stimulus",), **OPTIONS).flashes
    assert sum(flash.target for flash in other) == 6


@pytest.mark.parametrize(
    "events",
    [
        "Onset,Trial Type\n0.5,2\n1,1\n",
        "Label;Time (ms)\n2;3868500\n1;3869000\n",
        "sample\ttype\n128\t2\n256\t1\n",
    ],
)
def test_markers_may_come_in_a_second_file(read, tmp_path, events):
    (path := tmp_path / "notes.txt").write_text(events)
    flashes = read(CLEAN, events=str(path), marker_column=("notes.txt",), **OPTIONS).flashes
    assert [flash.onset_s for flash in flashes] == pytest.approx([3868.5, 3869], abs=0.002)


def test_a_duration_is_never_taken_for_a_marker(read, tmp_path):
    (path := tmp_path / "notes.txt").write_text("onset,duration\n0.5,0.1\n")
    with pytest.raises(RecordingError, match="call the column of its markers one of"):
        read(CLEAN, events=str(path))


def test_a_rate_in_a_column_of_its_own_and_a_unit_in_the_title_are_used(read):
    recording = read("Units: mV\nCz;Sampling Rate\n0.01;512\n" + "0.02;\n" * 20)
    assert (recording.info.rate_hz, recording.samples[1, 0]) == (512, pytest.approx(20))

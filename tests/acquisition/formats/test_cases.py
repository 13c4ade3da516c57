"""Small synthetic files, each with the structure of one that some program writes."""

import json
import re
import shutil
from pathlib import Path

import numpy as np
import pytest

from acquisition import RecordingError, read_recording
from speller.cli.options import resolve
from speller.cli.parser import parse
from tests.support import CASES

EXPECTED = json.loads((CASES / "expected.json").read_text())
TABLES = [name for name in EXPECTED if name.endswith((".csv", ".txt"))]
TEXTS = [*TABLES, "bids/sub-01_task-p300_eeg.edf"]


def semicolons(text):
    return re.sub(r"(?<=\d)\.(?=\d)", ",", text.replace("\t", ";").replace(",", ";"))


def padded(text):
    """As a spreadsheet saves it, with every row as wide as the widest."""
    lines = text.splitlines()
    width = max(line.count(",") for line in lines)
    return "".join(line + "," * (width - line.count(",")) + "\n" for line in lines)


SAVED = {
    "UTF-16 with tabs": lambda text: text.replace(",", "\t").encode("utf-16"),
    "semicolons and decimal commas": lambda text: semicolons(text).encode("utf-8-sig"),
    "upper case": lambda text: text.upper().replace("\n", "\r\n").encode(),
    "a title and empty rows": lambda t: ("Session 3, left\n\n" + t.replace("\n", "\n\n")).encode(),
    "padded": lambda text: padded(text).encode(),
}


def read(path, name):
    return resolve.recording(path, parse(["inspect", str(path), *EXPECTED[name]["flags"]]))


@pytest.mark.parametrize("name", EXPECTED)
def test_a_case_gives_its_values(cli, name):
    expected, recording = dict(EXPECTED[name]), read(CASES / name, name)
    result = cli("inspect", CASES / name, *expected.pop("flags"))
    onset_s = recording.flashes[0].onset_s - recording.stamps_s[0]
    assert onset_s == pytest.approx(expected.pop("first_flash_s"), abs=0.005)
    sizes = recording.samples[:, recording.info.eeg].std(axis=0)
    assert np.median(sizes) == pytest.approx(expected.pop("amplitude_uv_rms"), rel=0.1)
    assert {key: result[key] for key in expected} == expected
    assert [name for name, role in result["columns"].items() if role == "EEG"] == result["channels"]


@pytest.mark.parametrize("way", SAVED)
@pytest.mark.parametrize("name", TEXTS)
def test_it_reads_the_same_however_it_is_saved(tmp_path, name, way):
    source = CASES / name
    for path in source.parent.glob("*" if "/" in name else f"{source.stem}.*"):
        if path.suffix == ".edf":
            shutil.copy(path, tmp_path)
        else:
            (tmp_path / path.name).write_bytes(SAVED[way](path.read_text()))
    clean, saved = read(source, name), read(tmp_path / source.name, name)
    np.testing.assert_array_equal(saved.samples, clean.samples)
    assert (saved.info.rate_hz, saved.info.eeg) == (clean.info.rate_hz, clean.info.eeg)
    assert saved.flashes == clean.flashes


def test_openvibes_joined_events_are_all_there(cli):
    counts = {"32779": 60, "32780": 60, "33285": 10, "33286": 50}
    counts |= {str(label): 5 for label in range(33025, 33037)}
    assert cli("inspect", CASES / "openvibe_speller.csv")["markers"] == counts


def test_a_bcipy_folder_is_a_recording():
    assert len(read_recording(CASES / "bcipy").flashes) == 60


def test_markers_on_another_clock_are_refused_with_both(cli):
    flags = ["--target", 2, "--nontarget", 1]
    message = cli.fails("inspect", CASES / "unix_eeg_uptime_markers.xdf", *flags)
    assert "93001 s" in message and "1600000000" in message


def test_1024_channels_and_a_time_are_within_the_limit():
    assert len(read_recording(CASES / "ch1024.csv").info.eeg) == 1024


def test_eeglabs_cut_or_missing_samples_are_named(tmp_path):
    path = Path(shutil.copy(CASES / "eeglab.set", tmp_path))
    with pytest.raises(RecordingError, match=r"no \.fdt beside it"):
        read_recording(path)
    (tmp_path / "eeglab.fdt").write_bytes((CASES / "eeglab.fdt").read_bytes()[:-50])
    with pytest.raises(RecordingError, match=r"eeglab\.fdt is cut off"):
        read_recording(path)

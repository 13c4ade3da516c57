"""Whole commands on public recordings. No model has seen the characters that it spells."""

import pytest
from scipy import io

from speller.people.model_store import ModelStore
from tests.support import SPELLER, process

FIXED = ("--headless", "--sequences", 15, "--language", "none")
RUNS = [
    pytest.param(
        "competition-iib/AAS01[01]*.mat",
        {"AAS012R03.mat": "HAM", "AAS012R04.mat": "PIE"},
        marks=pytest.mark.slow,
    ),
    ("bci2000/eeg3_1.dat", {"eeg3_2.dat": "6MK?"}),
    ("guger/s4_train.dat", {"s4_test.dat": "LUKAS"}),
    ("guger/s8_train.dat", {"s8_test.dat": "WATER"}),
    ("guger/s10_train.dat", {"s10_test.dat": "WATER"}),
]


@pytest.mark.parametrize(("training", "tests"), RUNS)
def test_real_recordings_are_spelled(cli, recordings, training, tests):
    paths = sorted(recordings.glob(training))
    assert cli("calibrate", "--from", *paths, "--user", "a")["usable"]
    for file, text in tests.items():
        result = cli("replay", paths[0].with_name(file), "--user", "a", *FIXED)
        assert result["text"] == text
        assert [selection["flashes"] for selection in result["selections"]] == [180] * len(text)


def test_blanking_a_files_labels_changes_no_score(cli, recordings, tmp_path):
    folder, blank = recordings / "competition-iib", tmp_path / "blank.mat"
    cli(
        "calibrate",
        "--from",
        folder / "AAS010R01.mat",
        "--user",
        "a",
        "--channels",
        "Fz,Cz,Pz,PO7,PO8",
    )
    variables = {k: v for k, v in io.loadmat(folder / "AAS010R02.mat").items() if k[0] != "_"}
    io.savemat(blank, variables | {"StimulusType": 0 * variables["StimulusType"]})
    assert [cli("inspect", path)["text"] for path in (folder / "AAS010R02.mat", blank)] == [
        "DOG",
        None,
    ]
    labelled, blanked = (
        cli("replay", p, "--user", "a", *FIXED) for p in (folder / "AAS010R02.mat", blank)
    )
    assert labelled == blanked
    assert len(set(labelled["scores"])) > 400


@pytest.mark.slow
def test_a_recording_over_lsl_gives_the_letters_of_its_replay(cli, recordings, name):
    cli("calibrate", "--from", recordings / "guger/s10_train.dat", "--user", "a")
    path = recordings / "guger/s10_test.dat"
    with process(*SPELLER, "simulate", path, "--name", name, "--speed", 10, "--like", "gusbamp"):
        live = cli("spell", "--source", f"lsl:{name}", "--user", "a", *FIXED)
    replay = cli("replay", path, "--user", "a", *FIXED)
    assert live["text"] == replay["text"] == "WATER"
    assert live["scores"] == pytest.approx(replay["scores"], abs=0.2)


@pytest.mark.parametrize(("subject", "usable"), [("subject1", True), ("subject3", False)])
def test_a_failed_calibration_saves_no_model(cli, data, recordings, subject, usable):
    paths, markers = sorted(recordings.glob(f"muse/{subject}/*")), ("--target", 2, "--nontarget", 1)
    result = cli("calibrate", "--from", *paths, *markers, "--user", "a", status=int(not usable))
    assert (result["usable"], len(ModelStore(data.person("a")).paths())) == (usable, int(usable))


def test_with_no_model_the_labels_are_never_read(cli, recordings, tmp_path):
    path, blank = recordings / "competition-iib/AAS010R02.mat", tmp_path / "blank.mat"
    variables = {k: v for k, v in io.loadmat(path).items() if k[0] != "_"}
    io.savemat(blank, variables | {"StimulusType": 0 * variables["StimulusType"]})
    flags = ("--uncalibrated", "--headless")
    labelled, blanked = (cli("replay", file, *flags) for file in (path, blank))
    assert labelled == blanked
    assert [selection["symbol"] for selection in blanked["selections"]] == [None, "O", "G"]

import csv
import subprocess
import sys

import pytest

from acquisition.formats import xdf
from speller.engine.paradigms import PARADIGMS
from speller.people.model_store import ModelStore
from speller.people.word_store import WordStore
from tests import lab_files
from tests.support import counting_outlet, record_calibration


@pytest.mark.parametrize("paradigm", sorted(set(PARADIGMS) - {"single-cell"}))  # see the pictures
def test_the_demo_spells_with_every_paradigm_and_stores_nothing(cli, data, paradigm):
    result = cli("demo", "--headless", "--seed", 1, "--text", "HI 5", "--paradigm", paradigm)
    assert result["text"] == "HI 5"
    assert set(result["selections"][0]) == {"symbol", "flashes", "confidence"}
    assert not data.root.exists()


def test_the_six_pictures(cli):
    flags = ("--layout", "pictures", "--paradigm", "single-cell", "--text", "{Lamp}{Door}")
    result = cli("demo", "--headless", "--seed", 1, *flags)
    assert [s["symbol"] for s in result["selections"] if s["symbol"]] == ["Lamp", "Door"]


@pytest.mark.parametrize(
    ("arguments", "heavy"), [("--help", "numpy"), ("demo --headless --text A", "PyQt5")]
)
def test_what_is_not_needed_is_not_imported(arguments, heavy):
    command = [sys.executable, "-X", "importtime", "-m", "speller", *arguments.split()]
    imports = subprocess.run(command, capture_output=True, text=True, check=True).stderr
    assert "argparse" in imports
    assert f" {heavy}" not in imports


def test_inspect_describes_a_file_and_suggests_options(cli, simulated, tmp_path):
    result = cli("inspect", simulated.path)
    assert [result[key] for key in ("rate", "flashes", "targets", "text")] == [
        256,
        576,
        96,
        "QUICKBRO",
    ]
    (table := tmp_path / "a.csv").write_text(lab_files.table())
    assert cli("inspect", table)["suggested_options"] == {"--target": "2", "--nontarget": "1"}
    assert "--target" in cli.fails("calibrate", "--from", table, "--user", "a")


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (None, "No such file"),
        (b"", "empty"),
        (b"XDF:\x01", "no EEG"),
        (b"hello", "not in a format"),
    ],
)
def test_a_bad_file_is_named_with_the_cause(cli, tmp_path, content, cause):
    path = tmp_path / "bad.xdf"
    if content is not None:
        path.write_bytes(content)
    message = cli.fails("inspect", path)
    assert "bad.xdf" in message
    assert cause in message


def test_a_model_that_does_not_fit_lists_what_is_missing(cli, simulated, tmp_path):
    record_calibration(path := tmp_path / "few.xdf", 2, 1, channels=("Cz", "Pz"))
    message = cli.fails("replay", path, "--model", simulated.model_path, "--headless")
    assert "few.xdf: it lacks Fz C3 C4" in message
    assert "calibrate first" in cli.fails("replay", path, "--user", "new", "--headless")


def test_nothing_stored_is_overwritten(cli, data, simulated):
    calibrating = ("calibrate", "--from", simulated.path, "--method", "toeplitz")
    assert "never overwritten" in cli.fails(
        *calibrating, "--model", simulated.model_path, "--force"
    )
    assert "never overwritten" in cli.fails(
        "check", "--source", "simulated", "--record", simulated.path
    )
    for _ in range(2):
        cli(*calibrating, "--user", "a")
    assert len(ModelStore(data.person("a")).paths()) == 2


def test_evaluate_compares_methods_over_people(cli, simulated, tmp_path):
    record_calibration(weak := tmp_path / "weak.xdf", seed=3, strength=0.7)
    people = ("--train", simulated.path, "--train", weak, "--jobs", 1, "--folds", 2)
    result = cli(
        "evaluate", *people, "--method", "toeplitz", "cwt-db6", "--csv", tmp_path / "out.csv"
    )
    strong, averaged, faint, _ = result["results"]
    assert strong["auc"] > faint["auc"] > 0.6
    assert set(averaged["accuracy_on_averages"]) == {"5", "10", "15", "20"}
    assert 0 < result["summary"][1]["p_value"] < 1
    rows = list(csv.DictReader((tmp_path / "out.csv").read_text().splitlines()))
    assert float(rows[0]["letter_accuracy_1"]) == strong["letter_accuracy"][0]
    assert "twice" in cli.fails("evaluate", "--train", weak, "--test", weak)


def test_evaluate_types_a_text(cli, simulated, tmp_path):
    (text := tmp_path / "text.txt").write_text("Good morning\n", "utf-16")
    typing = ("evaluate", "--train", simulated.path, "--type", text, "--folds", 2, "--repeats", 2)
    rows = cli(*typing, "--method", "toeplitz")["typing"]
    assert rows != cli(*typing, "--method", "toeplitz", "--zero-phase")["typing"]
    rates = {row["speller"]: row["characters_per_minute"] for row in rows}
    assert rates["suggestions"] > rates["classic"] > 0
    assert (rows[0]["help_s"], 5 < rows[-1]["wake_s"] <= rows[-1]["help_s"] < 25) == (None, True)


def test_doctor_finds_this_installation_sound(cli):
    result = cli("doctor")
    assert result["ok"]
    assert {"alarm", "speech"} <= set(result["problems"])  # the tests have no sound server


def test_sources_lists_streams_and_boards(cli, name):
    with counting_outlet(name):
        result = cli("sources")
    assert f"lsl:{name}" in [stream["source"] for stream in result["streams"]]
    assert "brainflow:synthetic" in [board["source"] for board in result["boards"]]


def test_check_records_every_sample_that_it_counted(cli, tmp_path):
    result = cli("check", "--source", "simulated", "--seconds", 2, "--record", tmp_path / "a.xdf")
    assert cli("inspect", tmp_path / "a.xdf")["samples"] == result["samples"] > 0


def test_export_to_bids_keeps_every_sample_and_event(cli, simulated, tmp_path):
    written = cli("export", simulated.path, tmp_path / "study", "--bids")["file"]
    result = cli("inspect", written)
    assert result["samples"] == len(simulated.recording.samples)
    assert (result["flashes"], result["text"]) == (len(simulated.recording.flashes), "QUICKBRO")


def test_zero_phase_filtering_gives_other_scores_that_still_find_the_targets(cli, simulated):
    evaluating = ("evaluate", "--train", simulated.path, "--method", "toeplitz", "--folds", 2)
    causal, both_ways = (cli(*evaluating, *f)["results"][0]["auc"] for f in ([], ["--zero-phase"]))
    assert causal != both_ways > 0.85


def test_a_copy_of_the_training_data_is_no_test(cli, simulated, tmp_path):
    cli("export", simulated.path, copy := tmp_path / "copy.edf")
    for flags in ([simulated.path, "--test", copy], [simulated.path, copy]):
        assert "copy.edf is a copy" in cli.fails("evaluate", "--method", "slda", "--train", *flags)


def test_a_persons_own_writing_is_imported_and_a_word_blocked(cli, data, tmp_path):
    (path := tmp_path / "letter.txt").write_text("Zorvath’s goat. Feed Zorvath’s goat", "utf-16")
    assert cli("words", "--user", "a", "--import", path)["imported"] == 5
    assert WordStore(data.person("a")).load().counts["zorvath's"] == {"goat": 2}
    assert cli("words", "--user", "a", "--block", "Zorvath") == {
        "imported": 0,
        "known": 2,
        "blocked": ["zorvath"],
    }
    path.write_bytes(b"%PDF-1.4")
    assert "not plain text" in cli.fails("words", "--user", "a", "--import", path)


def test_the_flags_load_none_of_the_heavy_libraries():
    code = "import sys, speller.cli; speller.cli.parser.make_parser(); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout
    assert "argparse" in loaded.split() and "numpy" not in loaded.split()


@pytest.mark.parametrize(
    "command", ["inspect --run 1", "evaluate --method slda toeplitz --folds 2 --jobs 1 --train"]
)
def test_a_file_is_read_once(cli, simulated, monkeypatch, command):
    reads, read = [], xdf.read
    monkeypatch.setattr(xdf, "read", lambda path, how: reads.append(path) or read(path, how))
    cli(*command.split(), simulated.path)
    assert reads == [simulated.path]


def test_a_run_that_is_not_there_is_named(cli, simulated):
    assert "no run 2, but 1 in all" in cli.fails("inspect", simulated.path, "--run", 2)


@pytest.mark.parametrize("command", ["calibrate --user a --from", "evaluate --train", "inspect"])
def test_one_file_of_events_is_refused_for_two_recordings(cli, tmp_path, command):
    for path in (files := [tmp_path / "a.csv", tmp_path / "b.csv"]):
        path.write_text(lab_files.table())
    named = [tmp_path] if command == "inspect" else files
    assert "one recording, and there are 2" in cli.fails(*command.split(), *named, "--events", "e")

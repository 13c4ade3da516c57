"""bigP3BCI's layout."""

from acquisition import read_recording
from acquisition.sources.simulated import SimulatedSource
from speller.calibration.copy_spelling import CueSettings
from speller.engine.layout import load_layout
from speller.engine.stimuli import Stimuli
from speller.workflows.simulated_calibration import simulate_calibration
from tests import lab_files


def test_a_checkerboard_run_on_nine_by_eight_keys_spells(cli, simulated, tmp_path):
    keys = [*"ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789", *(f"F{n}" for n in range(36))]
    (toml := tmp_path / "big.toml").write_text(
        f"rows = {[keys[n : n + 8] for n in range(0, 72, 8)]}"
    )
    course, source = CueSettings(sequences=5, text="jazz7"), SimulatedSource(3, strength=1.5)
    layout, stimuli = load_layout(str(toml)), Stimuli("checkerboard")
    simulate_calibration(source, layout, course, stimuli, 3, tmp_path / "run.xdf")
    lab_files.bigp3(path := tmp_path / "run.edf", original := read_recording(tmp_path / "run.xdf"))
    recording = read_recording(path)
    assert [f.cells for f in recording.flashes] == [f.cells for f in original.flashes]
    assert (recording.trials[0].matrix.rows, recording.trials[0].per_sequence) == (9, 24)
    assert cli("replay", path, "--model", simulated.model_path, "--headless")["text"] == "JAZZ7"


def test_the_published_runs_spell(cli, recordings):
    assert cli("calibrate", "--from", *sorted(recordings.glob("bigp3/*Train*")), "--user", "a")
    paths = sorted(recordings.glob("bigp3/*Test*"))
    spelled = [cli("replay", path, "--user", "a", "--headless")["text"] for path in paths]
    files = [cli("inspect", path) for path in paths]
    assert [file["text"] for file in files] == ["PULLED", "FAILED", "TRAVEL"]
    assert [file["typed"] for file in files] == ["PVLLED", "FAILED", "TRATEL"]
    assert spelled[1:] == ["FAILED", "TRAVEL"]
    # The column of the U was lit once, straight after its row, and drew no response.
    assert spelled[0] in ("PULLED", "PVLLED")

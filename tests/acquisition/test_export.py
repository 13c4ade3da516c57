import mne
import numpy as np
import pytest

from acquisition import RecordingError, read_recording, read_runs
from acquisition.export import export, export_bids
from acquisition.sources.simulated import SimulatedSource
from speller.calibration.copy_spelling import CueSettings
from speller.engine.layout import load_layout
from speller.engine.stimuli import Stimuli
from speller.workflows.simulated_calibration import simulate_calibration

SUFFIXES = [".vhdr", ".edf", ".fif"]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_mne_reads_the_same_samples_and_events(simulated, tmp_path, suffix):
    recording, path = simulated.recording, tmp_path / f"é run{suffix}"
    export(recording, path)
    raw, count = mne.io.read_raw(path, verbose="error"), len(recording.samples)
    assert (tuple(raw.ch_names), raw.info["sfreq"]) == (recording.info.channels, 256)
    assert count <= raw.n_times < count + 4
    np.testing.assert_allclose(raw.get_data().T[:count] * 1e6, recording.samples, atol=0.01)
    onsets_s = [flash.onset_s for flash in recording.flashes]
    np.testing.assert_allclose(raw.annotations.onset, onsets_s, atol=0.51 / 256)
    targets = ["nontarget" not in text for text in raw.annotations.description]
    assert targets == [flash.target for flash in recording.flashes]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_we_read_our_export_with_its_text_and_export_it_unchanged(simulated, tmp_path, suffix):
    export(simulated.recording, first := tmp_path / f"first{suffix}")
    export(read_recording(first), second := tmp_path / f"second{suffix}")
    again = read_recording(second)
    assert (again.text, len(again.markers)) == ("QUICKBRO", 576)


def test_no_part_of_an_export_replaces_a_file(simulated, tmp_path):
    (tmp_path / "run.eeg").write_text("precious")
    with pytest.raises(RecordingError, match=r"run\.eeg exists"):
        export(simulated.recording, tmp_path / "run.vhdr")
    assert [path.name for path in tmp_path.iterdir()] == ["run.eeg"]


def test_bids_gets_a_new_run_each_time(simulated, tmp_path):
    paths = [export_bids(simulated.recording, tmp_path, "07") for _ in range(2)]
    assert [path.name for path in paths] == [
        f"sub-07_task-speller_run-{n}_eeg.vhdr" for n in (1, 2)
    ]
    events = next(tmp_path.rglob("*run-2_events.tsv")).read_text("utf-8-sig")
    assert events.count("\ttarget/") == 96
    assert read_recording(paths[0]).text == "QUICKBRO"
    assert len(read_recording(paths[0]).flashes) == len(simulated.recording.flashes)
    assert len(read_runs(tmp_path)) == 2


def test_bids_says_which_channels_are_not_eeg(simulated, tmp_path):
    path = export_bids(simulated.recording, tmp_path, "07")
    table = next(tmp_path.rglob("*_channels.tsv"))
    table.write_text(table.read_text("utf-8").replace("Fz\tEEG", "Fz\tEOG"), "utf-8")
    assert read_recording(path).info.eeg_channels == simulated.recording.info.channels[1:]


def test_a_checkerboards_groups_come_back(tmp_path):
    course, stimuli = CueSettings(sequences=2, text="hi"), Stimuli("checkerboard")
    layout, path = load_layout("classic"), tmp_path / "run.xdf"
    simulate_calibration(SimulatedSource(0), layout, course, stimuli, 0, path)
    assert read_recording(export_bids(read_recording(path), tmp_path / "set", "1")).text == "HI"

"""Whatever is done to a file, we give a result or a refusal that we meant, in bounded memory."""

import shutil
import tracemalloc
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import io

from acquisition import RecordingError, read_recording
from acquisition.errors import ReaderCrashError
from acquisition.export import export
from processing import ProcessingError, load_model
from processing.model import ModelCrashError
from speller.engine.layout import BUILT_IN, load_layout
from speller.errors import SpellerError
from tests import lab_files
from tests.support import CASES, record_calibration

READERS = {".zip": load_model, ".toml": lambda path: load_layout(str(path))}
NAMES = ["a.xdf", "a.dat", "a.mat", "b.mat", "a.csv", "a.vhdr", "a.edf", "a.fif", "a.zip", "a.toml"]
NAMES += ["bnci.mat", "keyed.edf", "gtec_fs_y_trig.mat", "bnci_003_2015.mat", "eeglab.set"]
NAMES += ["unity_p300.xdf", "three_channel_markers.xdf", "menus.dat"]
NAMES += ["mind_monitor.csv", "openvibe_speller.csv", "emotivpro.csv"]
SIDECARS = {
    "bcipy/triggers.txt": "bcipy/raw_data.csv",
    "unicorn_sidecar.csve": "unicorn_sidecar.csv",
    "bids/sub-01_task-p300_events.tsv": "bids/sub-01_task-p300_eeg.edf",
}
POISON = st.one_of(
    st.binary(min_size=1, max_size=4), st.sampled_from([b"\xff" * 4, b"99999999", b"-1"])
)
# Headers are at the start, and a zip's directory is at the end.
PLACES = st.one_of(st.integers(0, 1500), st.integers(-1500, -1), st.integers(0, 10**6))


CRASHES = (ReaderCrashError, ModelCrashError)


def read_or_refuse(path):
    """A refusal names the file. A crash that the reader caught for its user is raised."""
    try:
        READERS.get(path.suffix, read_recording)(path)
    except CRASHES:
        raise
    except (RecordingError, ProcessingError, SpellerError) as refusal:
        assert path.name in str(refusal)


@pytest.fixture(scope="module")
def folder(simulated, tmp_path_factory):
    folder = tmp_path_factory.mktemp("sound")
    shutil.copytree(CASES, folder, dirs_exist_ok=True)
    for path in folder.rglob("*.csv"):  # enough for a few markers
        rows = 150 if path.stem in ("mind_monitor", "emotivpro") else 330
        path.write_text("".join(path.read_text().splitlines(True)[:rows]))
    record_calibration(folder / "a.xdf", 2, 1, channels=("Cz", "Pz"))
    recording = read_recording(folder / "a.xdf")
    (folder / "a.dat").write_bytes(
        lab_files.bci2000(recording.samples, *lab_files.states(recording))
    )
    lab_files.competition(folder / "a.mat", recording)
    lab_files.competition(folder / "b.mat", recording, third=True)
    io.savemat(folder / "bnci.mat", {"data": [lab_files.santa_lucia(recording)] * 2})
    lab_files.bigp3(folder / "keyed.edf", recording)
    menus, (codes, targets) = [np.full((6, 6), "<GTO2>")] * 2, lab_files.states(recording)
    (folder / "menus.dat").write_bytes(
        lab_files.bci2000(recording.samples, codes, targets, menus=menus, selected=targets)
    )
    (folder / "a.csv").write_text(lab_files.table(100))
    for suffix in (".vhdr", ".edf", ".fif"):
        export(recording, folder / f"a{suffix}")
    (folder / "a.zip").write_bytes(replace(simulated.model, memory=None).to_bytes())
    (folder / "a.toml").write_bytes((BUILT_IN / "writing.toml").read_bytes())
    for path in map(folder.joinpath, NAMES):
        READERS.get(path.suffix, read_recording)(path)
    return folder


@pytest.mark.parametrize("file", [*NAMES, *SIDECARS])
@settings(max_examples=30)
@given(edits=st.lists(st.tuples(PLACES, POISON), max_size=3), cut=st.none() | PLACES)
def test_a_cut_or_corrupt_file(folder, file, edits, cut):
    data = bytearray(((CASES if file in SIDECARS else folder) / file).read_bytes())
    for place, poison in edits:
        data[place % len(data) : place % len(data) + len(poison)] = poison
    path = folder / file if file in SIDECARS else (folder / file).with_stem("damaged")
    path.write_bytes(data if cut is None else data[: cut % len(data)])
    tracemalloc.start()
    try:
        read_or_refuse(folder / SIDECARS.get(file, path))
        assert tracemalloc.get_traced_memory()[1] < 100 * 2**20
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("file", ["a.dat", "a.edf", "a.fif"])
def test_what_is_read_of_a_cut_file_is_its_true_beginning(folder, tmp_path, caplog, file):
    data = (folder / file).read_bytes()
    (path := tmp_path / file).write_bytes(data[: len(data) * 3 // 4 - 3])
    part, whole = read_recording(path).samples, read_recording(folder / file).samples
    assert 0 < len(part) < len(whole)
    np.testing.assert_array_equal(part, whole[: len(part)])
    assert "cut off" in caplog.text


@pytest.mark.parametrize(
    ("file", "function"),
    [("a.dat", "acquisition.formats.bci2000._menus"), ("a.zip", "processing.model._Unpacker")],
)
def test_a_fault_of_our_own_does_not_pass_for_a_refusal(folder, monkeypatch, file, function):
    monkeypatch.setattr(function, None)
    with pytest.raises(CRASHES, match="did not expect"):
        read_or_refuse(folder / file)

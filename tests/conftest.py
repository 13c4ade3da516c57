import gc
import json
import os
import pickle
import shutil
import signal
import threading
import uuid
from contextlib import ExitStack
from pathlib import Path
from types import SimpleNamespace

import pytest
from filelock import FileLock
from hypothesis import HealthCheck, settings

from acquisition import Setup, read_recording
from speller.calibration.fitting import calibrate
from speller.cli import main
from speller.people.folders import DataFolder
from speller.people.model_store import ModelStore
from speller.people.settings import Settings
from speller.system.display import display_problem
from speller.system.files import write_file
from speller.writing.settings import Writing
from tests.desktop import x_server
from tests.loopback import confine_lsl, open_outlets
from tests.support import record_calibration
from tests.surface import keys_missing_from

for threads in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"):  # the workers fill the cores already
    os.environ.setdefault(threads, "1")
if hasattr(os, "nice"):  # or the speller's background processes, which give way, would starve
    os.nice(19)
settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
gc.set_threshold(100_000)  # collecting garbage would take a tenth of a worker's time


def pytest_configure(config):
    """Each worker gets a screen of its own, where it flashes at nobody and nothing covers it."""
    if shutil.which("Xvfb"):
        config.add_cleanup((stack := ExitStack()).close)
        os.environ["DISPLAY"] = stack.enter_context(x_server("1374x816"))
        stack.callback(setattr, threading, "excepthook", id)  # pynput's thread dies with the screen
        os.environ.pop("WAYLAND_DISPLAY", None)
    if display_problem() or not shutil.which("Xvfb"):
        os.environ["QT_QPA_PLATFORM"] = "offscreen"


def pytest_collection_finish():
    gc.freeze()


@pytest.fixture(scope="session", autouse=True)
def _loopback():
    with confine_lsl():
        yield


@pytest.fixture(autouse=True)
def _no_stream_outlives_its_test():
    """A worker's tests share its LSL session, so a stream that one leaves, the next would see."""
    yield
    assert not open_outlets


@pytest.fixture(autouse=True)
def data(tmp_path, monkeypatch):
    monkeypatch.setenv("SPELLER_DATA", str(tmp_path / "data"))
    monkeypatch.setenv("SPELLER_CACHE", str(tmp_path / "cache"))
    return DataFolder()


@pytest.fixture(autouse=True)
def _no_sound_and_no_login_entry(tmp_path, monkeypatch):
    """Linux's speech server would outlive the tests. Those that need one start their own."""
    monkeypatch.setenv("SPEECHD_ADDRESS", f"unix_socket:{tmp_path}/none")
    monkeypatch.setenv("SPEECHD_CMD", "/bin/false")
    monkeypatch.setenv("PULSE_SERVER", f"unix:{tmp_path}/none")
    monkeypatch.setenv("ALSA_CONFIG_PATH", os.devnull)
    monkeypatch.setenv("XDG_CONFIG_HOME", str(tmp_path / "config"))


@pytest.fixture
def name():
    """For a stream that no other test can find."""
    return f"test-{uuid.uuid4().hex}"


@pytest.fixture(scope="session")
def recordings():
    if not os.environ.get("SPELLER_RECORDINGS"):
        pytest.skip("SPELLER_RECORDINGS does not name the folder of public recordings")
    return Path(os.environ["SPELLER_RECORDINGS"]).resolve()


@pytest.fixture(scope="session")
def simulated(tmp_path_factory):
    """A strong simulated responder's calibration: its recording, examples and model."""
    own = tmp_path_factory.getbasetemp()
    folder = (own.parent if "PYTEST_XDIST_WORKER" in os.environ else own) / "simulated"
    path, model_path, made = (folder / name for name in ("calibration.xdf", "model.zip", "made"))
    with FileLock(folder.with_suffix(".lock")):  # the first worker makes it for all
        if not made.exists():
            examples = record_calibration(path, strength=1.5)
            calibration = calibrate(examples)
            write_file(model_path, calibration.model.to_bytes())
            made.write_bytes(pickle.dumps((examples, calibration)))
    examples, calibration = pickle.loads(made.read_bytes())
    return SimpleNamespace(
        path=path,
        recording=read_recording(path),
        examples=examples,
        calibration=calibration,
        model=calibration.model,
        model_path=model_path,
    )


@pytest.fixture
def pretrained(monkeypatch):
    """For a test that downloads a real model, into the folder that SPELLER_MODELS names."""
    if not os.environ.get("SPELLER_MODELS"):
        pytest.skip("SPELLER_MODELS does not name a folder for pretrained models")
    monkeypatch.setenv("SPELLER_CACHE", os.environ["SPELLER_MODELS"])


@pytest.fixture
def returning(data, simulated):
    """A person who has been calibrated with a quick and strong simulated amplifier."""
    person, quick = data.person("a"), Setup(options={"speed": "6", "strength": "2", "seed": "1"})
    models, settings = ModelStore(person), Settings(writing=Writing(learn=False), setup=quick)
    person.save_settings(settings)
    models.use(models.add(simulated.model, "calibrated", settings))
    return person


@pytest.fixture
def cli(capsys):
    """Runs a command with --json. `cli.fails` expects a mistake, and returns its message."""

    def run(*arguments, status=0):
        assert main([*map(str, arguments), "--json"]) == status, capsys.readouterr().err
        result = json.loads(capsys.readouterr().out)
        assert keys_missing_from(result, arguments[0], arguments) == []
        return result

    def fails(*arguments):
        assert main(list(map(str, arguments))) == 1
        message = capsys.readouterr().err
        assert 1 <= len(message.splitlines()) <= 2
        return message

    run.fails = fails
    handler = signal.getsignal(signal.SIGTERM)
    yield run
    signal.signal(signal.SIGTERM, handler)

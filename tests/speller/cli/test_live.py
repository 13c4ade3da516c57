"""Whole commands in real time, against `speller simulate` in another process."""

import random
import time

import psutil
import pytest
import pyxdf

from acquisition import lsl, read_recording
from speller.people.recording_store import RecordingStore
from speller.people.text_store import TextStore
from tests.support import FAST, SPELLER, process, simulate, wait_until


@pytest.mark.slow
def test_spelling_resumes_when_the_amplifier_is_back_and_survives_being_killed(
    data, simulated, name
):
    person = data.person("a")
    command = [*SPELLER, "spell", "--source", f"lsl:{name}", "--user", "a", "--headless", *FAST]
    command += ["--model", simulated.model_path, "--language", "none", "--no-learning"]
    with (
        simulate(name, "--text", "abcdefgh") as amplifier,
        process(*command, ready=False) as speller,
    ):
        wait_until(lambda: TextStore(person).load() == "a")
        amplifier.kill()
        with simulate(name, "--text", "abcdefgh"):
            wait_until(lambda: TextStore(person).load().startswith("ab"), 120)
            time.sleep(random.Random().uniform(0.5, 3))
            speller.kill()
            killed_s = time.perf_counter()
    (path,) = RecordingStore(person).paths()
    recording = read_recording(path)
    assert len(pyxdf.load_xdf(path)[0][0]["time_stamps"]) == len(recording.samples)
    assert recording.stamps_s[-1] > killed_s - 1
    assert recording.text == TextStore(person).load()
    assert not all(trial.finished for trial in recording.trials[:-1])


@pytest.mark.slow
def test_biosemi_is_checked_and_its_delay_measured_and_stored(cli, data):
    with simulate("BioSemi", "--like", "biosemi", "--delay-ms", 50):
        result = cli("check", "--source", "lsl", "--seconds", 3)
        flags = ("--channel", "Photo", "--flashes", 12, "--headless")
        assert cli("delay", "--source", "lsl", *flags)["delay_ms"] == pytest.approx(50, abs=2)
    assert (result["channels"][:2], len(result["channels"])) == (["Fp1", "AF3"], 32)
    assert (result["rate"], result["lost"]) == (pytest.approx(2048, abs=1), 0)
    assert set(result["quality"].values()) == {"good"}
    assert data.delay_s("BioSemi") == pytest.approx(0.05, abs=0.002)


@pytest.mark.parametrize("flags", [[], ["--markers"]])
def test_markers_are_published_only_when_asked_for(data, simulated, flags):
    command = [*SPELLER, "spell", "--source", "simulated", "--model", simulated.model_path]
    with process(*command, "--headless", "--no-learning", *flags, ready=False):
        wait_until(RecordingStore(data.person("guest")).paths)
        assert [stream.type() for stream in lsl.find_streams()] == ["Markers"] * len(flags)


@pytest.mark.slow
def test_it_waits_calls_and_comes_back_from_a_kill_with_its_text_and_its_call(
    returning, name, tmp_path
):
    command = [*SPELLER, "spell", "--user", "a", "--source", f"lsl:{name}", "--headless", *FAST]
    command += ["--wait", "--restart", "--cut-off-s", 2, "--language", "none"]
    said, calling = tmp_path / "said", "a is calling for help"
    with said.open("w") as errors, process(*command, ready=False, stderr=errors) as keeper:
        wait_until(lambda: "a cannot call for help. The amplifier cannot be" in said.read_text())
        with simulate(name, "--text", "h{Help}"):
            wait_until(lambda: calling in said.read_text(), 120)
            psutil.Process(keeper.pid).children()[0].kill()
            wait_until(lambda: said.read_text().count(calling) == 2)
        keeper.terminate()
        keeper.wait()
    assert TextStore(returning).load().startswith("h")

"""Synthetic files, real outlets and two hosts, with the faults that links really have."""

import json
import os
import subprocess
import sys
import uuid
from contextlib import ExitStack
from pathlib import Path

import pytest

from speller.people.recording_store import RecordingStore
from speller.people.text_store import TextStore
from tests.loopback import CONFIG
from tests.support import FAST, SPELLER, process, simulate, wait_until

CASES = Path(__file__).parents[2] / "fixtures/cases"
QUICK = ("--user", "a", "--method", "toeplitz")


@pytest.mark.parametrize(
    ("file", "lost", "steps_s", "named"),
    [
        ("whole", 0, [], "clear"),
        ("lost_packets", 492, [], "4.9%"),
        ("step_back", 0, [-5], "-5.00 s"),
    ],
)
def test_a_faulty_file_calibrates_as_the_whole_one_does(cli, file, lost, steps_s, named):
    path = CASES / f"{file}.xdf"
    facts, result = cli("inspect", path), cli("calibrate", "--from", path, *QUICK)
    assert (facts["flashes"], facts["lost"], facts["steps_s"]) == (
        300,
        lost,
        pytest.approx(steps_s),
    )
    assert result["auc"] > 0.99
    assert named in result["cause"]


def test_a_file_saved_a_million_times_too_large_is_named_with_the_factor_that_mends_it(cli):
    file = (CASES / "million_times.vhdr", "--target", 2, "--nontarget", 1)
    assert "--unit 1e-06" in cli("inspect", *file)["advice"][0]
    assert "too large to be EEG" in cli("calibrate", "--from", *file, *QUICK, status=1)["cause"]
    assert cli("calibrate", "--from", *file, *QUICK, "--unit", "1e-06")["verdict"] == "good"


@pytest.mark.slow
@pytest.mark.parametrize("stamps", ["exact", "arrival", "counted"])
def test_the_text_is_spelled_through_loss_and_steps_and_replays_exactly(
    cli, returning, name, stamps, caplog
):
    faults = ("--lose", 0.02, "--stamps", stamps, "--step-s", -0.5, -30, 15, "--every-s", 8)
    spelling = ("spell", "--user", "a", "--source", f"lsl:{name}", "--headless", *FAST)
    with simulate(name, "--text", "zq vx", *faults):
        live = cli(*spelling, "--language", "none", "--selections", 7)
    assert live["text"] == "zq vx"
    assert caplog.text.count("That is corrected") == 3
    assert cli("inspect", live["recording"])["lost"] > 0
    assert cli("replay", live["recording"], "--user", "a", "--headless")["scores"] == live["scores"]


@pytest.mark.slow
def test_check_names_loss_and_a_calibration_stops_when_its_signal_dies(cli, data, name):
    with simulate(name, "--lose", 0.1) as amplifier:
        result = cli("check", "--source", f"lsl:{name}", "--seconds", 4)
        assert "were lost on the way" in result["advice"][0]
        command = (*SPELLER, "calibrate", "--source", f"lsl:{name}", "--user", "a", "--headless")
        with process(*command, ready=False, stderr=subprocess.PIPE) as calibrating:
            wait_until(RecordingStore(data.person("a")).paths)
            amplifier.kill()
            assert "it has no signal" in calibrating.communicate(timeout=60)[1]


def test_without_liblsl_brainflow_still_works(tmp_path):
    (broken := tmp_path / "liblsl.so").write_text("not a library")

    def run(*arguments):
        environment = {**os.environ, "PYLSL_LIB": str(broken)}
        return subprocess.run(
            [*SPELLER, *arguments], env=environment, capture_output=True, text=True
        )

    listing = run("sources")
    assert "brainflow:cyton" in listing.stdout
    assert "liblsl does not load" in listing.stderr
    assert run("check", "--source", "brainflow:synthetic", "--seconds", "1").returncode == 0


class Hosts:
    """Two network namespaces, joined by a veth pair and to nothing else."""

    def __init__(self, stack, folder):
        self.names = [f"speller-{uuid.uuid4().hex[:8]}" for _ in range(2)]
        self.folder = folder
        for name in self.names:
            if (
                sys.platform != "linux"
                or subprocess.run(f"ip netns add {name}", shell=True).returncode
            ):
                pytest.skip("it needs the right to make network namespaces")
            stack.callback(subprocess.run, ["ip", "netns", "delete", name])
        self.ip(0, f"link add wire type veth peer name wire netns {self.names[1]}")
        for host in (0, 1):
            for command in (
                f"address add 10.9.9.{host + 1}/24 dev wire",
                "link set lo up",
                "link set wire up",
            ):
                self.ip(host, command)
            peers = CONFIG.replace(
                "KnownPeers = {127.0.0.1}", f"KnownPeers = {{10.9.9.{2 - host}}}"
            )
            (folder / f"{host}.cfg").write_text(f"{peers}two-hosts\n")

    def ip(self, host, command):
        subprocess.run(["ip", "-n", self.names[host], *command.split()], check=True)

    def on(self, host):
        return [
            "ip",
            "netns",
            "exec",
            self.names[host],
            "env",
            f"LSLAPICFG={self.folder}/{host}.cfg",
        ]


@pytest.mark.slow
def test_two_hosts_calibrate_spell_and_recover_from_a_cut_link(data, tmp_path):
    other_clock = ["unshare", "--time", "--monotonic", "5000"]
    with ExitStack() as stack:
        hosts, person = Hosts(stack, tmp_path), data.person("a")
        if subprocess.run([*other_clock, "true"]).returncode:
            other_clock = []
        other_name = ["unshare", "--uts", "sh", "-c", 'hostname amplifier; exec "$@"', "sh"]
        amplifier = [*SPELLER, "simulate", "--strength", 3, "--seed", 1, "--text", "abc"]
        stack.enter_context(process(*hosts.on(0), *other_name, *other_clock, *amplifier))
        speller = [*hosts.on(1), *SPELLER]
        flags = ["--user", "a", "--headless", "--markers", "--json"]
        cue_settings = ["--source", "lsl", "--characters", 3, "--sequences", 5, *FAST]
        with process(*speller, "calibrate", *flags, *cue_settings, ready=False) as calibrating:
            assert json.loads(calibrating.communicate(timeout=180)[0])["usable"]
        flags += ["--language", "none", "--no-learning", "--cut-off-s", 3]
        with (
            (said := tmp_path / "said").open("w") as errors,
            process(*speller, "spell", *flags, ready=False, stderr=errors),
        ):
            wait_until(lambda: TextStore(person).load() == "a", 120)
            hosts.ip(0, "link set wire down")
            wait_until(lambda: "cannot call for help" in said.read_text())
            hosts.ip(0, "link set wire up")
            wait_until(lambda: TextStore(person).load() == "abc", 120)
    assert "clock" not in said.read_text()

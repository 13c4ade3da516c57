"""What was released keeps working. The `cli` fixture holds every result against the JSON keys."""

import subprocess

import pytest

from tests import surface


def test_every_promise_is_kept():
    promises = {line for line in surface.promised() if not line.startswith("key ")}
    assert promises - surface.present() == set()


def test_everything_public_is_listed():
    assert surface.present() - surface.promised() == set(), "run python -m tests.surface"


def test_the_list_has_only_ever_grown():
    history = ["git", "log", "--patch", "--format=", "--", surface.PROMISES.name]
    try:
        log = subprocess.check_output(history, cwd=surface.PROMISES.parent, text=True)
    except (OSError, subprocess.CalledProcessError):
        pytest.skip("it needs the git history")
    ever = {line[1:] for line in log.splitlines() if line[:1] == "+" and line[:3] != "+++"}
    assert ever - surface.promised() == set()


def test_a_missing_key_is_noticed():
    result = {"text": "", "scores": [], "selections": [{"symbol": "A", "flashes": 1}]}
    assert surface.keys_missing_from(result, "replay", []) == ["selections.confidence"]


def test_the_keys_of_the_commands_that_no_other_test_reads(cli, name):
    assert "default" in cli("evaluate", "--list")["methods"]
    assert cli("simulate", "--name", name, "--seconds", 0.1)["source"] == f"lsl:{name}"

"""Each flag either works, or gets a warning."""

import shlex

import numpy as np
import pytest

from acquisition import Montage, Setup, read_recording
from speller.cli.options import unused_flags
from speller.cli.parser import parse
from speller.people.settings import Settings
from tests import lab_files
from tests.support import SPELLER, process


@pytest.mark.parametrize(
    ("command", "idle"),
    [
        ("calibrate --from a --layout nosuchlayout --on-ms=50", "--layout, --on-ms"),
        ("calibrate --from a --option a=b --markers", "--option, --markers"),
        ("calibrate --target 2 --layout classic", "--target"),
        ("calibrate --text abc --characters 3", "--characters"),
        ("demo --headless --speed 2", "--speed"),
        ("spell --headless --style face", "--style"),
        ("spell --sequences 3 --error-rate 0.1", "--error-rate"),
        ("replay a --model m --user u", "--user"),
        ("delay --channel a --headless --fullscreen", "--fullscreen"),
        ("check --markers", "--markers"),
        ("simulate a --strength 1", "--strength"),
        ("simulate --unit V", "--unit"),
        ("evaluate --list --train a", "--train"),
        ("evaluate --train a --test b --folds 4", "--folds"),
        ("evaluate --train a --repeats 2", "--repeats"),
        ("export a b --subject 1", "--subject"),
        ("--data-dir d inspect a", "--data-dir"),
    ],
)
def test_a_flag_that_cannot_apply_is_named_once(caplog, command, idle):
    unused_flags.warn_by_rules(parse(shlex.split(command)))
    assert [message.partition(" cannot apply: ")[0] for message in caplog.messages] == [idle]


def test_flags_that_apply_get_no_warning(caplog):
    unused_flags.warn_by_rules(parse(["evaluate", "--type", "a", "--repeats", "2", "--folds", "2"]))
    assert caplog.messages == []


def test_options_that_a_file_does_not_need_are_named(cli, simulated, tmp_path, caplog):
    cli("inspect", simulated.path, "--rate", 100, "--board", "cyton", "--target", "x")
    (table := tmp_path / "a.csv").write_text(lab_files.table())
    cli("inspect", table, "--stream", "s", "--board", "cyton", "--preset", "biosemi")
    idle = ["--rate, --board", "--target", "--board", "The names of --preset biosemi", "--stream"]
    assert [message.partition(" cannot apply: ")[0] for message in caplog.messages] == idle


def test_flags_change_the_remembered_amplifier(cli, data, simulated):
    remembered = Setup(montage=Montage(reference=("Oz", "Fz")), options={"seed": "1"})
    data.person("a").save_settings(Settings(setup=remembered))
    spelling = ("spell", "--user", "a", "--model", simulated.model_path, "--headless")
    spelling += ("--no-learning", "--language", "none", "--seconds", 5, "--option", "speed=10")
    plain, changed = (
        read_recording(cli(*spelling, *flags)["recording"])
        for flags in ([], ["--unit", "mV", "--reference", "none"])
    )
    assert (plain.info.reference_channels, changed.info.reference) == (("Oz", "Fz"), ())
    assert np.std(changed.samples) > 500 * np.std(plain.samples)
    assert "lacks Xx" in cli.fails(*spelling, "--channels", "Xx")


def test_following_a_file_takes_the_language_and_the_count(cli, simulated, name, caplog):
    flags = ("--model", simulated.model_path, "--headless", "--error-rate", 0.1, "--language", "en")
    with process(*SPELLER, "simulate", simulated.path, "--name", name, "--speed", 8):
        live = cli("spell", "--source", f"lsl:{name}", *flags, "--selections", 2, "--on-ms", 50)
    replays = [
        cli("replay", simulated.path, *given)["selections"][:2] for given in (flags, flags[:5])
    ]
    lengths = [[s["flashes"] for s in selections] for selections in (live["selections"], *replays)]
    assert lengths[0] == lengths[1] != lengths[2]
    assert "--on-ms cannot apply" in caplog.text


def test_repeated_files_are_all_used():
    assert len(parse(["calibrate", "--from", "a", "--from", "b"]).files) == 2

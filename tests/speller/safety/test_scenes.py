"""Real processes, a real window and a real sound server. The loudspeaker is the judge."""

import os
import signal
from contextlib import suppress
from dataclasses import replace

import psutil
import pytest

from acquisition import Setup
from speller.people.text_store import TextStore
from speller.safety.call_log import help_is_stored, read_log
from tests.desktop import HELP_HZ, OWN_HZ
from tests.support import SPELLER, simulate, wait_until

pytestmark = pytest.mark.slow

SPELL = (*SPELLER, "spell", "--user", "a", "--language", "none", "--cut-off-s", 10)
LOGIN = ("--fullscreen", "--wait", "--restart")
WRITING, RESTING = ("--text", "abcdefgh" * 99), ("--text", "a{Rest}" + "{}" * 999)
QUIET_S = 20  # longer than the cut-off time and the slack
TITLE = "a is spelling"
LOOSE_CAP = """
import signal, sys
from acquisition.sources.simulated import SimulatedSource
from speller.cli import main
until, dead = SimulatedSource.until, []
def with_dead_electrodes(source, time_s):
    chunk = until(source, time_s)
    chunk.samples[:, dead] = 0
    return chunk
SimulatedSource.until = with_dead_electrodes
signal.signal(signal.SIGUSR1, lambda *_: dead.extend(range(5)))
main(["simulate", "--strength", "2.5", "--seed", "1", *sys.argv[1:]])
"""


def start(desktop, person, *flags):
    """Returns the command's process, once the person has written something."""
    command = desktop.start(*SPELL, "--option", "speed=2", *flags)
    wait_until(TextStore(person).load, 120)
    desktop.focus(TITLE)
    return command


def ours(command, module):
    """The processes that stem from the command and run this module, the youngest last."""
    found = []
    for each in psutil.process_iter():
        with suppress(psutil.Error, ProcessLookupError):
            if os.getpgid(each.pid) == command.pid and module in " ".join(each.cmdline()):
                found.append(each)
    return sorted(found, key=psutil.Process.create_time)


def send(command, module, stop):
    wait_until(lambda: ours(command, module))
    (victim := ours(command, module)[-1]).send_signal(stop)
    return victim


def writes_more(person):
    before = TextStore(person).load()
    wait_until(lambda: len(TextStore(person).load()) > len(before) + 1, 120)


def logged(person, words):
    wait_until(lambda: words in "\n".join(read_log(person.folder)))


def test_escape_and_closing_end_nothing_and_only_an_answer_does(desktop, returning):
    command = start(desktop, returning, *LOGIN, *WRITING)
    desktop.run("xdotool", "key", "Escape")
    desktop.sounds_anew(OWN_HZ)
    desktop.run("xdotool", "key", "Escape", "alt+F4", "sleep", 1, "key", "Return", "alt+F4")
    desktop.sounds_anew(OWN_HZ)
    desktop.run("xdotool", "key", "alt+e")
    assert command.wait(60) == 0
    assert desktop.is_silent_for(2) and not ours(command, "speller")
    logged(returning, "PLEASE COME: a cannot call for help. The flashing was stopped.")
    logged(returning, "The watch is ended. A carer has answered.")


def test_a_crash_does_not_undo_escape(desktop, returning):
    command = start(desktop, returning, *LOGIN, *WRITING)
    desktop.run("xdotool", "key", "Escape", "sleep", 2)
    send(command, "speller spell", signal.SIGKILL)
    desktop.sounds_anew(OWN_HZ)
    assert len(ours(command, "speller spell")) == 1  # the watchdog alone
    desktop.focus("^A call")
    desktop.run("xdotool", "key", "alt+F4", "sleep", 1, "key", "alt+e")
    command.wait(60)
    assert desktop.is_silent_for(2)


@pytest.mark.parametrize(
    "hiding",
    ["cover", "windowminimize", "windowunmap", "windowmove 1200 600", "set_desktop_for_window 1"],
)
def test_a_hidden_window_comes_back_and_nobody_is_called(desktop, returning, hiding):
    start(desktop, returning, *WRITING)
    if hiding == "cover":
        desktop.cover(always=False)
        wait_until(lambda: desktop.window("Cover"))
    else:
        verb, *arguments = hiding.split()
        desktop.run("xdotool", verb, desktop.window(TITLE), *arguments)
    assert desktop.is_silent_for(QUIET_S)
    writes_more(returning)
    assert desktop.shows_keys()


def test_a_cover_that_stays_calls_and_nothing_is_typed_under_it(desktop, returning):
    start(desktop, returning, *WRITING)
    cover = desktop.cover(always=True)
    desktop.sounds_anew(OWN_HZ)
    text = TextStore(returning).load()
    assert not desktop.is_silent_for(10)
    assert TextStore(returning).load() == text
    logged(returning, "The keys cannot be seen.")
    cover.kill()
    logged(returning, "PLEASE COME has ended. The speller works again.")
    assert desktop.is_silent_for(3)


def test_typing_goes_on_in_a_program_that_has_covered_the_keys(desktop, returning):
    pytest.importorskip("pynput")
    start(desktop, returning, *WRITING, "--type-elsewhere")
    typed = desktop.open_editor()
    desktop.run("xdotool", "windowsize", editor := desktop.window("Editor"), 1366, 768)
    desktop.run("xdotool", "windowmove", editor, 0, 0)
    assert desktop.is_silent_for(QUIET_S)
    before = typed()
    wait_until(lambda: len(typed()) > len(before) + 1)


def test_an_amplifier_that_dies_in_rest_is_named_and_its_program_can_be_reached(
    desktop, returning, name
):
    with simulate(name, *RESTING) as amplifier:
        desktop.start(*SPELL, "--source", f"lsl:{name}", "--no-learning")
        wait_until(TextStore(returning).load, 120)
        assert desktop.is_silent_for(QUIET_S + 10)
        amplifier.kill()
        desktop.sounds_anew(OWN_HZ)
    logged(returning, "The amplifier has stopped. Check its cable and battery.")
    desktop.focus(TITLE)
    desktop.run("xdotool", "key", "alt+h", "sleep", 1)
    desktop.cover(always=False)
    desktop.focus("Cover")
    assert desktop.is_silent_for(5) and not desktop.shows_keys(least=0.02)
    with simulate(name, *RESTING):
        wait_until(desktop.shows_keys)


def test_in_rest_a_minimised_window_comes_back_and_a_loose_cap_calls(desktop, returning, name):
    amplifier = desktop.start(SPELLER[0], "-c", LOOSE_CAP, "--name", name, *RESTING, ready=True)
    desktop.start(*SPELL, "--source", f"lsl:{name}", "--no-learning")
    wait_until(TextStore(returning).load, 120)
    assert desktop.is_silent_for(QUIET_S)
    desktop.run("xdotool", "windowminimize", desktop.window(TITLE))
    assert desktop.is_silent_for(QUIET_S) and desktop.window(TITLE)
    amplifier.send_signal(signal.SIGUSR1)
    desktop.sounds_anew(OWN_HZ)
    logged(returning, "The electrodes give no signal. Check the cap and its cable.")


def test_the_classic_speller_with_a_fixed_count_rests_and_has_help(desktop, returning):
    start(desktop, returning, "--layout", "classic", "--sequences", 6, "--text", "A{}{}{}{}{Help}")
    desktop.sounds_anew(*HELP_HZ)
    assert TextStore(returning).load() == "A"


def test_with_no_model_letters_are_chosen_after_the_search_is_killed(desktop, returning):
    command = start(desktop, returning, "--uncalibrated", *WRITING)
    send(command, "spawn_main", signal.SIGKILL)
    writes_more(returning)
    assert "PLEASE COME" not in "".join(read_log(returning.folder))


def test_a_crash_soon_after_each_start_calls(desktop, returning):
    """Each speller flashes a little, and no gap between two is as long as the cut-off time."""
    command = start(desktop, returning, *LOGIN, *RESTING, "--cut-off-s", 30)

    def crash_and_listen():
        send(command, "speller spell", signal.SIGKILL)
        wait_until(lambda: not desktop.window(TITLE))
        wait_until(lambda: desktop.window(TITLE))
        return not desktop.is_silent_for(3)

    assert any(crash_and_listen() for _ in range(5))
    logged(returning, "is started again")


def test_a_login_with_no_calibration_says_so(desktop, data):
    desktop.start(*SPELL, *LOGIN, "--source", "simulated")
    desktop.sounds_anew(OWN_HZ)
    wait_until(lambda: desktop.window("^A call"))
    logged(data.person("a"), "PLEASE COME: a cannot call for help. There is no calibration.")


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGSTOP], ids=["killed", "frozen"])
def test_help_is_heard_whichever_of_our_processes_fails(desktop, returning, stop):
    command = start(desktop, returning, "--text", "a{Help}" + "{}" * 999)
    desktop.sounds_anew(*HELP_HZ)
    for module in ("alarm_process", "safety.watchdog", "speller spell", "call_window"):
        victim = send(command, module, stop)
        if module != "speller spell":
            wait_until(lambda m=module, v=victim: ours(command, m)[-1:] not in ([], [v]))
        desktop.sounds_anew(*HELP_HZ)
    desktop.focus("^A call")
    desktop.run("xdotool", "key", "alt+h")
    wait_until(lambda: not help_is_stored(returning.folder))
    logged(returning, "HELP has ended. A carer has answered.")
    desktop.sounds_anew(OWN_HZ)  # the speller is still dead
    desktop.focus("^A call")
    desktop.run("xdotool", "key", "alt+h")
    logged(returning, "PLEASE COME has ended. A carer has answered.")
    assert desktop.is_silent_for(2)


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGSTOP], ids=["killed", "frozen"])
def test_after_its_watchdog_the_speller_fails_and_is_still_started_again(desktop, returning, stop):
    command = start(desktop, returning, *LOGIN, *WRITING)
    (speller,) = ours(command, "speller spell")[1:]
    command.send_signal(stop)
    wait_until(lambda: ours(command, "safety.watchdog"))
    assert desktop.is_silent_for(QUIET_S)
    speller.send_signal(stop)
    wait_until(lambda: ours(command, "speller spell")[-1:] not in ([], [speller]))
    writes_more(returning)


@pytest.mark.parametrize("stop", [signal.SIGKILL, signal.SIGSTOP], ids=["killed", "frozen"])
def test_help_is_reached_from_rest_when_the_learning_process_fails(desktop, returning, stop):
    settings = returning.settings()
    returning.save_settings(replace(settings, writing=replace(settings.writing, learn=True)))
    command = start(desktop, returning, "--text", "a{Rest}{}{}{}{}{Help}" + "{}" * 999)
    send(command, "spawn_main", stop)
    desktop.sounds_anew(*HELP_HZ)
    assert "PLEASE COME" not in "".join(read_log(returning.folder))


def test_the_application_is_started_again_at_the_amplifier_in_use(desktop, returning):
    command = desktop.start(*SPELLER)
    desktop.focus("^P300 speller")
    wait_until(lambda: desktop.run("xdotool", "key", "alt+s", "sleep", 2) or desktop.window(TITLE))
    wait_until(lambda: TextStore(returning).load() and ours(command, "safety.watchdog"))
    returning.save_settings(replace(returning.settings(), setup=Setup("lsl:gone")))
    command.kill()
    logged(returning, "is started again")
    wait_until(lambda: desktop.size(TITLE) == (1366, 768))


@pytest.mark.parametrize("silencing", ["set-sink-mute 0 1", "set-sink-volume 0 0"])
def test_a_silenced_output_is_noticed_and_a_call_turns_it_up(desktop, returning, silencing):
    asking = "from speller.audio.sound_check import alarm_problem; print(alarm_problem())"
    assert desktop.run(SPELLER[0], "-c", asking) == ""
    desktop.run("pactl", *silencing.split())
    assert "muted" in desktop.run(SPELLER[0], "-c", asking)
    start(desktop, returning, "--text", "a{Help}" + "{}" * 999)
    desktop.sounds_anew(*HELP_HZ)

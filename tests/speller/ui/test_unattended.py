"""The real command on a desktop of its own, with nobody in the room."""

import re
import subprocess

import pytest

from speller.people.text_store import TextStore
from speller.safety.call_log import help_is_stored, read_log
from tests.desktop import HELP_HZ, OWN_HZ
from tests.support import SPELLER, SURELY, wait_until

SPELL = (*SPELLER, "spell", "--user", "a", "--language", "none", "--cut-off-s", 2)

pytestmark = pytest.mark.slow


def test_the_screen_stays_on_and_escape_works_while_typing_elsewhere(desktop, returning):
    pytest.importorskip("pynput")
    desktop.run("xset", "s", 3)
    wait_until(desktop.saver_is_on)
    desktop.start(*SPELL, "--type-elsewhere", "--text", "a b " * 30, "--option", "speed=3")
    wait_until(lambda: desktop.window("is spelling"))
    typed = desktop.open_editor()
    wait_until(lambda: typed().startswith("theirs a") or "a" in typed().removeprefix("theirs"))
    desktop.run("xdotool", "key", "Escape")
    wait_until(lambda: desktop.pitch_hz() == OWN_HZ)  # the flashing has stopped, so it calls
    heard = len(desktop.sound(60))
    wait_until(lambda: desktop.saver_is_on() or len(desktop.sound(60)) > heard + 4 * 8000)
    assert not desktop.saver_is_on()


def test_with_no_global_key_a_stop_stays_on_top(desktop, returning):
    desktop.environment["PYNPUT_BACKEND"] = "missing"
    desktop.start(*SPELL, "--text", "{}" * 99)
    wait_until(lambda: desktop.window("is spelling"))
    desktop.open_editor()
    wait_until(lambda: desktop.window("^Stop"))
    desktop.run("xdotool", "mousemove", "--window", desktop.window("^Stop"), 20, 20, "click", 1)
    wait_until(lambda: desktop.pitch_hz() == OWN_HZ)


def test_the_window_fits_a_small_screen_before_and_after_a_call(desktop, returning):
    def height():
        return desktop.size("is spelling")[1]

    desktop.start(*SPELL, "--text", "ab{Help}" + "{}" * 99)
    wait_until(height)
    usual = height()
    wait_until(lambda: height() == 768 and desktop.pitch_hz() in HELP_HZ)
    desktop.run("xdotool", "key", "alt+h")
    wait_until(lambda: height() < 768)
    assert height() == usual < 740


def test_a_password_reaches_only_the_other_program_through_night_and_a_call(desktop, returning):
    """The switch is a key that the speller types too."""
    pytest.importorskip("pynput")
    wishes = "{}{}{Private}Zq{Night}{}{Wake} j{Help}{}{Cancel}{Private}o k{Speak}"
    flags = ["--type-elsewhere", "--switch", "Space", "--option", "speed=3", *SURELY]
    running = desktop.start(*SPELL, *flags, "--text", wishes, stderr=subprocess.STDOUT)
    wait_until(lambda: desktop.window("is spelling"))
    typed = desktop.open_editor()
    printed = running.communicate(timeout=240)[0]
    assert typed() == "theirs Zq jo k" and TextStore(returning).load() == "o k"
    assert not re.search("(?im)zq|^ *[ZQJ] | 0 flashes", printed) and "•" in printed


@pytest.mark.parametrize(
    ("switch", "down", "up"),
    [("F9", "keydown F9", "keyup F9"), ("Mouse left", "mousedown 1", "mouseup 1")],
)
def test_the_switch_calls_from_another_program_and_with_no_amplifier(
    desktop, returning, switch, down, up
):
    pytest.importorskip("pynput")
    flags = ["--source", "lsl:gone", "--wait", "--cut-off-s", 600, "--switch", switch]
    desktop.start(*SPELL, *flags)
    wait_until(lambda: desktop.window("P300"))
    desktop.open_editor()
    desktop.run("xdotool", "mousemove", "--window", desktop.window("Editor"), 9, 9, "sleep", 4)
    desktop.run("xdotool", *down.split())
    desktop.sounds_anew(*HELP_HZ)
    desktop.run("xdotool", *up.split())
    wait_until(
        lambda: desktop.run("xdotool", "key", "alt+h") or not help_is_stored(returning.folder)
    )
    assert desktop.is_silent_for(3)


def test_the_night_is_dark_and_silent_and_the_watch_holds(desktop, returning):
    desktop.start(*SPELL, "--text", "{Night}" + "{}" * 999, "--cut-off-s", 10)
    wait_until(desktop.shows_keys)
    wait_until(lambda: desktop.brightest() < 75, 120)
    assert desktop.is_silent_for(20) and desktop.brightest() < 75
    desktop.cover(always=True)
    desktop.sounds_anew(OWN_HZ)


def test_the_chime_is_soft_leaves_the_keys_and_ends_when_someone_comes(desktop, returning):
    desktop.start(*SPELL, "--text", "{Chime}" + "ab" * 99, "--cut-off-s", 30, *SURELY)
    wait_until(lambda: 0.2 < abs(desktop.sound(30)).max(initial=0) < 0.6, 120)
    assert desktop.shows_keys() and desktop.size("is spelling")[1] < 768
    desktop.run("xdotool", "key", "alt+h")
    wait_until(lambda: "chime has ended. A carer" in str(read_log(returning.folder)))
    assert abs(desktop.sound(60)).max() < 0.6


def test_the_switch_still_calls_when_the_speller_has_died(desktop, returning):
    pytest.importorskip("pynput")
    speller = desktop.start(*SPELL, "--switch", "F9", "--cut-off-s", 600, "--text", "{}" * 999)
    wait_until(desktop.shows_keys)
    speller.kill()
    hold = ["xdotool", "keydown", "F9", "sleep", 3, "keyup", "F9", "sleep", 1]
    wait_until(lambda: desktop.run(*hold) or help_is_stored(returning.folder))
    wait_until(lambda: desktop.window("^A call"))


def test_a_hand_on_the_mouse_does_not_answer_its_own_call(desktop, returning):
    desktop.start(*SPELL, "--switch", "Mouse left", "--cut-off-s", 60, "--text", "{}" * 999)
    wait_until(desktop.shows_keys)
    desktop.run("xdotool", "mousemove", 1270, 33, "sleep", 4, "mousedown", 1)  # where it will be
    wait_until(lambda: help_is_stored(returning.folder) and desktop.size("is spelling")[1] == 768)
    desktop.run("xdotool", "mouseup", 1, "mousemove_relative", 20, 0, "sleep", 1, "click", 1)
    desktop.sounds_anew(*HELP_HZ)
    desktop.run("xdotool", "mousemove", 1270, 33, "sleep", 0.3, "click", 1)
    wait_until(lambda: not help_is_stored(returning.folder))

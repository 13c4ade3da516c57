"""The real command on a desktop of its own, with nobody in the room."""

import pytest

from tests.desktop import HELP_HZ, OWN_HZ
from tests.support import SPELLER, wait_until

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

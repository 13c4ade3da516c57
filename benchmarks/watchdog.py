"""How soon the alarm is heard, and how small the watchdog is: python -m benchmarks.watchdog.

Simulated EEG, with real processes on a desktop and a sound server of their own. Each time runs from
the fault, or from the line that prints the selection of Help, to the first loud sample recorded.
"""

import os
import signal
import tempfile
import time
from pathlib import Path

import numpy as np
import psutil

from acquisition import Setup
from speller.calibration.fitting import calibrate
from speller.people.folders import DataFolder
from speller.people.model_store import ModelStore
from speller.people.settings import Settings
from speller.people.text_store import TextStore
from speller.safety.contacts import Contacts
from tests.desktop import desktop
from tests.loopback import confine_lsl
from tests.servers import free_port
from tests.support import SPELLER, record_calibration, simulate, wait_until

CUT_OFF_S = 10
STREAM = "watchdog-benchmark"
FAULTS = {
    "amplifier killed": lambda room, speller, amplifier: amplifier.kill(),
    "window covered": lambda room, speller, amplifier: room.cover(always=True),
    "Escape": lambda room, speller, amplifier: room.run("xdotool", "key", "Escape"),
    "speller killed": lambda room, speller, amplifier: speller.kill(),
    "speller frozen": lambda room, speller, amplifier: speller.send_signal(signal.SIGSTOP),
    "watchdog and speller killed, 2 s apart": lambda room, speller, amplifier: kill_both(speller),
}


def watchdog_of(speller) -> psutil.Process:
    children = psutil.Process(speller.pid).children()
    return next(child for child in children if "safety.watchdog" in child.cmdline()[-1])


def kill_both(speller) -> None:
    watchdog_of(speller).kill()
    time.sleep(2)
    speller.kill()


def seconds_until_loud(room) -> float:
    started_s = time.monotonic()
    while np.abs(room.sound(0.05)).max(initial=0) < 0.5:
        assert time.monotonic() < started_s + 120, "it stayed silent"
        time.sleep(0.01)
    return time.monotonic() - started_s


def measure(model, fault: str | None) -> tuple[float, float]:
    """The seconds until the alarm, and the watchdog's megabytes."""
    text = "abcdefgh" * 9 if fault else "a{Help}" + "{}" * 99
    with (
        tempfile.TemporaryDirectory() as root,
        desktop() as room,
        simulate(STREAM, "--text", text) as amplifier,
    ):
        person, settings = (
            DataFolder(Path(root)).person("a"),
            Settings(setup=Setup(f"lsl:{STREAM}")),
        )
        (models := ModelStore(person)).use(models.add(model, "calibrated", settings))
        Contacts(person.folder).add("Absent", f"ntfy://127.0.0.1:{free_port()}/topic", calls=True)
        flags = "--user", "a", "--data-dir", root, "--cut-off-s", CUT_OFF_S, "--language", "none"
        speller = room.start(*SPELLER, "spell", *flags)
        wait_until(TextStore(person).load)
        room.focus("a is spelling")
        if fault:
            time.sleep(np.random.default_rng().uniform(0, 5))
            megabytes, started_s = watchdog_of(speller).memory_info().rss / 1e6, time.monotonic()
            FAULTS[fault](room, speller, amplifier)
            return time.monotonic() - started_s + seconds_until_loud(room), megabytes
        next(line for line in speller.stdout if line.split()[0] == "Help")
        seconds = seconds_until_loud(room)
        time.sleep(5)
        return seconds, watchdog_of(speller).memory_info().rss / 1e6


def main() -> None:
    os.environ["SPEECHD_CMD"] = "/bin/false"  # only the alarm is timed
    with confine_lsl(), tempfile.TemporaryDirectory() as folder:
        model = calibrate(record_calibration(Path(folder, "a.xdf"), strength=2.5)).model
        print(f"The cut-off time is {CUT_OFF_S} s. The worst of three:")
        for fault in (None, *FAULTS):
            seconds, megabytes = np.max([measure(model, fault) for _ in range(3)], axis=0)
            print(f"{fault or 'Help':40}{seconds:5.1f} s {megabytes:4.0f} MB", flush=True)


if __name__ == "__main__":
    main()

"""The peak memory of `evaluate --cohort` and its workers, for 10 and for 100 simulated people."""

import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import psutil

from tests.support import SPELLER, record_calibration


def peak_mb(folder: Path) -> float:
    """The most that all its processes held together."""
    flags = ["--cohort", folder / "people", "--results", tempfile.mkdtemp(dir=folder)]
    command = psutil.Popen(
        [*SPELLER, "evaluate", *flags, "--folds", "2"], stdout=subprocess.DEVNULL
    )
    peak = 0
    while command.poll() is None:
        with suppress(psutil.NoSuchProcess):
            family = [command, *command.children(recursive=True)]
            peak = max(peak, sum(member.memory_info().rss for member in family))
        time.sleep(0.05)
    assert command.returncode == 0
    return peak / 1e6


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as name:
        (people := Path(name, "people")).mkdir()
        peaks = {}
        for number in range(1, 101):
            record_calibration(people / f"{number}.xdf", seed=number)
            if number in (10, 100):
                peaks[number] = peak_mb(Path(name))
        print(f"10 people: {peaks[10]:.0f} MB; 100: {peaks[100] / peaks[10]:.2f} times that")

"""Long runs, each in a process of its own so that its peak memory is its own. Simulated EEG."""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

from acquisition import read_recording
from acquisition.presets import BIOSEMI_32
from acquisition.sources.simulated import SimulatedSource
from processing import load_model
from speller.calibration.fitting import calibrate
from speller.calibration.self_training import learner_for
from speller.engine.layout import load_layout
from speller.live.replay import replay_plan
from speller.live.run import Plan, Run
from speller.people.folders import DataFolder
from speller.people.saved_spelling import SavedSpelling
from speller.people.settings import Settings
from speller.simulation.participant import Participant
from speller.system.background import Background
from tests.support import record_calibration

WISHES = "we had a long talk about the old days. " * 2000


def spell(folder: Path, hours: str) -> None:
    """As a live run does: recorded, saved, and learning in another process."""
    source, model = SimulatedSource(0), load_model(folder / "model.zip")
    participant = Participant(WISHES, load_layout("writing"), source.see)
    task = SavedSpelling(
        DataFolder(folder).person(hours),
        Settings(),
        model,
        lambda: learner_for(model, source.info, Background()),
        enough=lambda trials: run.engine.time_s > 3600 * float(hours),
    )
    plan = Plan(task, model, record_to=folder / f"{hours}.xdf", onlooker=participant.hear)
    with Run(source.info, plan) as run:
        run.simulate(source)


def replay(folder: Path, file: str) -> None:
    start_s, recording = time.perf_counter(), read_recording(folder / file)
    with Run(recording.info, replay_plan(recording, load_model(folder / "model.zip"))) as run:
        run.play(recording)
    length_s, info = recording.stamps_s[-1], recording.info
    print(f"{length_s / 60:.0f} min of {len(info.eeg)} channels at {info.rate_hz:g} Hz,", end=" ")
    print(f"{length_s / (time.perf_counter() - start_s):.0f} times real time,", end=" ")


def peak_mb() -> float:
    """Of this process alone, where `getrusage` would count what its parent had held."""
    status = Path("/proc/self/status").read_text()
    return int(status.split("VmHWM:")[1].split()[0]) / 1000


def main() -> None:
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        model = calibrate(record_calibration(folder / "short.xdf", 16, 15)).model
        (folder / "model.zip").write_bytes(model.to_bytes())
        channels = ["PO7", "PO8", *BIOSEMI_32[2:]]  # those of the model are among them
        record_calibration(folder / "long.xdf", 96, 15, channels=channels, rate_hz=2048)
        for job in (
            ["replay", "short.xdf"],
            ["replay", "long.xdf"],
            ["spell", "1"],
            ["spell", "10"],
        ):
            subprocess.run([sys.executable, "-m", "benchmarks.endurance", name, *job], check=True)


if __name__ == "__main__":
    if len(sys.argv) == 1:
        main()
    else:
        _, where, kind, what = sys.argv
        print(f"{kind} {what}{' h' * (kind == 'spell')}:", end=" ")
        {"spell": spell, "replay": replay}[kind](Path(where), what)
        print(f"peak {peak_mb():.0f} MB")

"""Simulated data, and small helpers, for the tests and the benchmarks."""

import os
import signal
import subprocess
import sys
import time
from contextlib import contextmanager, suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from acquisition.sources.simulated import SimulatedSource
from speller.calibration.copy_spelling import CueSettings
from speller.engine.decision import Selection
from speller.engine.layout import Action, load_layout
from speller.engine.stimuli import Stimuli
from speller.engine.task import NO_EVIDENCE
from speller.live.run import Plan, Run
from speller.live.transcript import Transcript
from speller.simulation.key_choice import cell_leading_to
from speller.simulation.participant import Participant
from speller.system.background import Inline
from speller.workflows.simulated_calibration import simulate_calibration
from speller.writing.adaptation.learner import Learner
from speller.writing.free_spelling import FreeSpelling, stopping_for
from speller.writing.keys.added_keys import full_layout
from speller.writing.prediction.model import LanguageModel
from speller.writing.settings import Writing

CASES = Path(__file__).parent / "fixtures" / "cases"

# For live scenes in which a wrong key, such as Yes, cannot be taken back. A seed does not fix
# their EEG, and the usual error rate lets a wrong key through every few hundred selections.
RARE_ERRORS = 0.001
SURELY = ("--error-rate", str(RARE_ERRORS))
SPELLER = (sys.executable, "-m", "speller")
FAST = ("--on-ms", 50, "--off-ms", 50)


def record_calibration(path, characters=8, sequences=6, seed=0, text="", **head):
    source, layout = SimulatedSource(seed, **head), load_layout("classic")
    cue_settings = CueSettings(characters=characters, sequences=sequences, text=text)
    return simulate_calibration(source, layout, cue_settings, Stimuli(), seed, path)


def spell(model, wishes, source=None, *, learn=False, trials=80, task=None, **plan):
    """The simulated participant writes, off the clock."""
    source, layout = source or SimulatedSource(1, strength=1.5), full_layout(Writing())
    participant, transcript = Participant(wishes, layout, source.see), Transcript()
    task = task or FreeSpelling(
        layout,
        stopping_for(model, None, None),
        LanguageModel("en"),
        learner=Learner(model, Inline()) if learn else None,
        enough=lambda done: participant.done or done >= trials,
    )
    whole = Plan(task, model, seed=1, onlooker=participant.hear, listeners=[transcript])
    with Run(source.info, replace(whole, **plan)) as run:
        run.simulate(source)
    return transcript


def press(task, *labels, confidence=0.99):
    for label in labels:
        prompt = task.next_prompt()
        cell = None if label is None else _cell(prompt.page, label)
        selection = Selection(
            cell, 12, confidence, np.eye(len(prompt.prior))[cell or 0], -7 if label is None else 7
        )
        task.conclude(prompt, selection, NO_EVIDENCE)
    return task.text


def _cell(page, label):
    return [label in (key.label, key.shown) for key in page.keys].index(True)


def labels(task):
    return [key.label for key in task.next_prompt().page.keys if key.action != Action.NOTHING]


def write(task, text):
    """Character by character, turning pages where it must."""
    layout = load_layout("writing")
    for character in text:
        typed = False
        while not typed:
            page = task.next_prompt().page
            cell = cell_leading_to(
                lambda key, wanted=character: (key.action, key.value) == (Action.TYPE, wanted),
                page,
                layout,
            )
            typed = page.keys[cell].action == Action.TYPE
            press(task, page.keys[cell].label)
    return task.text


def planted(latency_s=0.35, count=600, channels=4, rate_hz=256, length_s=1.0, size=1.0, seed=0):
    """White epochs, every sixth with a bump at the latency."""
    times_s = np.arange(round(length_s * rate_hz)) / rate_hz
    epochs = np.random.default_rng(seed).standard_normal((count, channels, len(times_s)))
    target = np.arange(count) % 6 == 0
    epochs[target] += size * np.exp(-0.5 * ((times_s - latency_s) / 0.05) ** 2)
    return epochs.astype(np.float32), target


def wait_until(condition, seconds=60):
    """Only against a hang: no test depends on how long something takes."""
    deadline_s = time.monotonic() + seconds
    while (asked_s := time.monotonic()) and not condition():
        assert time.monotonic() < deadline_s, "it never happened"
        time.sleep(min(0.02 + 3 * (time.monotonic() - asked_s), 0.2))  # asking may be dear


@contextmanager
def process(*command, ready=True, **options):
    """Another process, from when it has printed its first line until it and its own are killed."""
    options = {"stdout": subprocess.PIPE, "text": True, "start_new_session": True, **options}
    with subprocess.Popen([*map(str, command)], **options) as running:
        try:
            assert not ready or running.stdout.readline(), "it ended at once"
            yield running
        finally:
            with suppress(ProcessLookupError):
                os.killpg(running.pid, signal.SIGKILL) if os.name == "posix" else running.kill()


def counting_outlet(name, channels=4, rate_hz=256, offset_s=0):
    return process(sys.executable, "-m", "tests.counting_outlet", name, channels, rate_hz, offset_s)


def simulate(name, *flags):
    return process(*SPELLER, "simulate", "--name", name, "--strength", 2.5, "--seed", 1, *flags)

"""How long scoring, calibration, replay and the language take. The EEG is simulated."""

import subprocess
import sys
import time
import tracemalloc

import numpy as np
import psutil
from pyriemann.estimation import XdawnCovariances
from pyriemann.tangentspace import TangentSpace
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

from acquisition.presets import BIOSEMI_64
from acquisition.sources.simulated import SimulatedSource
from speller.calibration.fitting import calibrate
from speller.engine.decision import Stopping
from speller.engine.draft import Draft
from speller.engine.events import Scored
from speller.engine.layout import load_layout
from speller.live.run import Plan, Run
from speller.writing.free_spelling import FreeSpelling
from speller.writing.prediction.model import LanguageModel
from speller.writing.text.writer import Writer
from tests.support import record_calibration

SENTENCE = "the weather was much better than we had expected"


def timed(work, *arguments):
    start_s = time.perf_counter()
    result = work(*arguments)
    return time.perf_counter() - start_s, result


def median_ms(work, items) -> float:
    return 1000 * np.median([timed(work, item)[0] for item in items])


def show_calibration():
    for characters, head in ((16, {"channels": BIOSEMI_64}), (160, {}), (16, {})):
        examples = record_calibration(None, characters, 15, **head)
        seconds, calibration = timed(calibrate, examples)
        tracemalloc.start()
        calibrate(examples)
        peak_mb = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        size = f"{characters} characters, {len(examples.channels)} channels"
        print(f"Calibrating on {size}: {seconds:.1f} s, {peak_mb:.0f} MB")
    return examples, calibration.model


def show_scoring(examples, model) -> None:
    peer = make_pipeline(XdawnCovariances(3, estimator="oas"), TangentSpace(), LogisticRegression())
    peer.fit(examples.epochs.astype(float), examples.target)
    singles = examples.epochs[:500, None]
    ours, theirs = (
        median_ms(model.decoder.score, singles),
        median_ms(peer.decision_function, singles),
    )
    print(f"Scoring a flash: {ours:.2f} ms; pyRiemann {theirs:.2f} ms; ratio {ours / theirs:.2f}")


def show_latency(model) -> None:
    """The time of each `feed` that completes an epoch, with chunks of 31 ms."""
    source, scored, times_s, now_s = SimulatedSource(0), [], [], 0.0
    task = FreeSpelling(load_layout("classic"), Stopping(100))
    plan = Plan(task, model, listeners=[lambda event: scored.append(isinstance(event, Scored))])
    with Run(source.info, plan) as run:
        while len(times_s) < 1000:
            now_s += 1 / 32
            if (stimulus := run.engine.upcoming) and stimulus.due_s <= now_s:
                run.engine.shown(stimulus, now_s)
            scored.clear()
            seconds, _ = timed(run.feed, source.until(now_s))
            times_s += [seconds] * any(scored)
    print(f"From an epoch's last sample to the posterior: {1000 * np.median(times_s):.2f} ms")


def show_language() -> None:
    before = psutil.Process().memory_info().rss
    seconds, language = timed(LanguageModel, "en")
    grown_mb = (psutil.Process().memory_info().rss - before) / 1e6
    print(f"Loading English: {seconds:.2f} s, {grown_mb:.0f} MB")
    layout, stopping = load_layout("writing"), Stopping(error_rate=0.1)
    tasks = [
        FreeSpelling(layout, stopping, language, writer=Writer(SENTENCE[:n], Draft(SENTENCE[:n])))
        for n in range(len(SENTENCE))
    ]
    times_ms = [1000 * timed(task.next_prompt)[0] for task in tasks]
    print(f"A prior: {np.median(times_ms):.1f} ms at the median, {max(times_ms):.1f} ms at most")


def main() -> None:
    helping = [sys.executable, "-m", "speller", "--help"]
    print(f"speller --help: {median_ms(subprocess.check_output, [helping] * 5):.0f} ms")
    show_language()
    examples, model = show_calibration()
    show_scoring(examples, model)
    show_latency(model)


if __name__ == "__main__":
    main()

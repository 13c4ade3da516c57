"""Flash lateness with the decoder and plots running, beside a bare Qt timer. Needs a display."""

import time

import numpy as np
from PyQt5.QtCore import QEventLoop, Qt, QTimer

from acquisition.thread import AcquisitionThread
from speller.engine.events import Flashed
from speller.engine.stimuli import Stimuli
from speller.live.session import Session
from speller.people.settings import Settings
from speller.ui import launch
from speller.ui.run_window import RunWindow
from speller.workflows.demo import Demo
from speller.writing.language import predictors
from speller.writing.settings import Writing

FLASHES = 180
TEXT = "the sea was calm"


def bare_timer() -> list[float]:
    loop, timer, lateness_s, due_s = QEventLoop(), QTimer(), [], time.perf_counter()
    timer.setTimerType(Qt.PreciseTimer)
    timer.setSingleShot(True)
    timer.timeout.connect(loop.quit)
    for _ in range(FLASHES):
        due_s += Stimuli().period_s
        timer.start(round(1000 * (due_s - time.perf_counter())))
        loop.exec()
        lateness_s.append(time.perf_counter() - due_s)
    return lateness_s


def speller(neural=None) -> list[float]:
    demo, events = Demo(TEXT, Settings(writing=Writing(sequences=3)), seed=0), []
    source, plan = demo.spelling(demo.calibrate(), neural=neural)
    with AcquisitionThread(source) as acquisition, Session(acquisition, plan) as session:
        session.run.engine.listeners.append(events.append)
        launch.run(RunWindow(session, "Benchmark"))
    return [event.late_s for event in events if isinstance(event, Flashed)]


if __name__ == "__main__":
    launch.application()
    predictors.prepare("gpt2")
    measures = {"A bare timer": bare_timer, "The speller": speller}
    measures["With GPT-2"] = lambda: speller(predictors.start("gpt2", "en"))
    for name, measure in measures.items():
        median_ms, worst_ms = 1000 * np.percentile(measure(), [50, 99])
        print(f"{name}: {median_ms:.2f} ms late at the median, {worst_ms:.2f} ms at 99%")

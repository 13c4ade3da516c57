"""Flash lateness with the decoder and plots running, beside a bare Qt timer. Needs a display."""

import time

import numpy as np
from PyQt5.QtCore import QEventLoop, Qt, QTimer

from acquisition.sources.simulated import SimulatedSource
from acquisition.thread import AcquisitionThread
from speller.calibration.self_training import learner_for
from speller.engine.decision import Stopping
from speller.engine.events import Flashed
from speller.engine.layout import load_layout
from speller.engine.stimuli import Stimuli
from speller.live.run import Plan
from speller.live.session import Session
from speller.people.settings import Settings
from speller.simulation.participant import Participant
from speller.system.background import Background
from speller.ui import launch
from speller.workflows.demo import Demo
from speller.writing.free_spelling import FreeSpelling
from speller.writing.prediction import predictors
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
    demo = Demo(TEXT, Settings(writing=Writing(sequences=3)), seed=0)
    return lateness(*demo.spelling(demo.calibrate(), neural=neural))


def learning() -> list[float]:
    """From no model to a whole one, which is fitted in the other process."""
    source, layout = SimulatedSource(0, strength=2), load_layout("writing")
    participant = Participant(TEXT, layout, source.see)
    learner = learner_for(None, source.info, Background())
    task = FreeSpelling(
        layout, Stopping(6), learner=learner, enough=lambda trials: bool(learner.model)
    )
    return lateness(source, Plan(task, onlooker=participant.hear))


def lateness(source: SimulatedSource, plan: Plan) -> list[float]:
    events = []
    with AcquisitionThread(source) as acquisition, Session(acquisition, plan) as session:
        session.run.engine.listeners.append(events.append)
        launch.show_run(session)
    return [event.late_s for event in events if isinstance(event, Flashed)]


if __name__ == "__main__":
    launch.start_qt()
    predictors.prepare("gpt2")
    measures = {"A bare timer": bare_timer, "The speller": speller}
    measures["With GPT-2"] = lambda: speller(predictors.start("gpt2", "en"))
    measures["Learning with no model"] = learning
    for name, measure in measures.items():
        median_ms, worst_ms = 1000 * np.percentile(measure(), [50, 99])
        print(f"{name}: {median_ms:.2f} ms late at the median, {worst_ms:.2f} ms at 99%")

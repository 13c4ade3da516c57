"""The paradigms with the simulated participant. These figures say nothing of real brains."""

import numpy as np

from speller.engine.paradigms import PARADIGMS
from speller.engine.stimuli import Stimuli
from speller.evaluation.compare import in_parallel
from speller.live.run import Run
from speller.people.settings import Settings
from speller.workflows.demo import Demo

TEXT = "we had a long talk about the old days"
SEEDS = range(4)


def per_minute(paradigm: str, seed: int) -> float:
    demo = Demo(TEXT, Settings(Stimuli(paradigm)), seed)
    source, plan = demo.spelling(demo.calibrate())
    with Run(source.info, plan) as run:
        run.simulate(source)
    return 60 * len(TEXT) / run.engine.time_s


if __name__ == "__main__":
    for name in PARADIGMS:
        rates = in_parallel(per_minute, [(name, seed) for seed in SEEDS], None, id)
        print(f"{name}: {np.mean(rates):.1f} characters a minute (simulated)")

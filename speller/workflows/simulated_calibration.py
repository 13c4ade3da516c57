"""The simulated participant copies cued letters, off the clock."""

from pathlib import Path

from acquisition.sources.simulated import SimulatedSource
from processing.methods import find_method
from speller.calibration.copy_spelling import CopySpelling, CueSettings, choose_cues
from speller.calibration.labelled_epochs import LabelledEpochs
from speller.engine.layout import Layout
from speller.engine.stimuli import Stimuli
from speller.live.run import Plan, Run
from speller.simulation.participant import Participant


def simulate_calibration(
    source: SimulatedSource,
    layout: Layout,
    cue_settings: CueSettings,
    stimuli: Stimuli,
    seed: int,
    record_to: Path | None = None,
) -> LabelledEpochs:
    """`seed` orders the flashes."""
    cues = choose_cues(layout.home, cue_settings.characters, cue_settings.text)
    task = CopySpelling(
        layout.home, cues, find_method(cue_settings.method), cue_settings.sequences, None, stimuli
    )
    onlooker = Participant("", layout, source.see).hear
    plan = Plan(task, stimuli=stimuli, seed=seed, record_to=record_to, onlooker=onlooker)
    with Run(source.info, plan) as run:
        run.simulate(source)
    return task.examples(source.info)

"""A calibration's report: one HTML file that needs nothing else."""

from contextlib import suppress
from datetime import datetime

import jinja2
from threadpoolctl import threadpool_limits

from processing import ProcessingError
from speller.calibration.fitting import Calibration
from speller.calibration.labelled_epochs import LabelledEpochs
from speller.calibration.letters import scored_trials
from speller.evaluation.electrodes import assess_electrodes
from speller.evaluation.typing_rate import our_speller, type_lines
from speller.workflows.report import figures
from speller.writing.free_spelling import stopping_for

SAMPLE = ["could you open the window", "the film was better than the book", "see you on friday"]


def make_report(calibration: Calibration, examples: LabelledEpochs, name: str) -> str:
    model = calibration.model
    electrodes = None
    # It fails where there are too few usable flashes, and the verdict says that.
    with threadpool_limits(1), suppress(ProcessingError, ValueError):
        electrodes = assess_electrodes(examples, model.description.epochs.rate_hz)
    pages = jinja2.Environment(loader=jinja2.PackageLoader(__name__, "."), autoescape=True)
    return pages.get_template("report.html").render(
        name=name,
        date=f"{datetime.now():%Y-%m-%d %H:%M}",
        verdict=calibration.verdict,
        description=model.description,
        window_ms=model.window_ms,
        electrodes=electrodes,
        rate=expected_rate(calibration, examples),
        figures=figures.draw_all(model, examples, electrodes),
    )


def expected_rate(calibration: Calibration, examples: LabelledEpochs) -> float | None:
    """Correct characters a minute, in English with suggestions; None for an unusable model."""
    trials = scored_trials(examples.trials, calibration.held_out, full_size=True)
    if not (calibration.verdict.usable and trials):
        return None
    speller = our_speller(stopping_for(calibration.model, None, None), "en", suggestions=True)
    return type_lines(speller, trials, SAMPLE * 3, seed=0).per_minute

import re
from dataclasses import replace

import numpy as np

from processing.methods import DEFAULT
from processing.training import has_levelled_off
from speller.calibration.fitting import calibrate
from speller.engine.stimuli import Stimuli
from speller.workflows.connection import warn_of_other_stimuli
from speller.workflows.report import make_report
from tests.support import record_calibration


def test_shuffled_labels_are_not_usable(simulated):
    examples = simulated.examples
    shuffled = replace(examples, epochs=np.random.default_rng(0).permutation(examples.epochs))
    verdict = calibrate(shuffled).verdict
    assert (simulated.calibration.verdict.grade, verdict.grade) == ("good", "not usable")
    assert "again" in verdict.next_step


def test_a_calibration_may_end_early_only_for_a_clear_response():
    def levelled_off(strength):
        examples = record_calibration(None, 8, 8, strength=strength)
        return has_levelled_off(DEFAULT, examples.epochs, examples.target, examples.character)

    assert (levelled_off(2), levelled_off(0.4)) == (True, False)


def test_the_report_stands_alone_and_shows_names_as_text(simulated):
    report = make_report(simulated.calibration, simulated.examples, "<script>")
    assert "&lt;script&gt;" in report
    assert re.findall(r'(?:src|href)="(.{14})', report) == ["data:image/png"] * 5
    assert re.search(r"about <b>\d+ correct characters", report)


def test_other_flashes_than_the_calibrations_get_a_warning(simulated, caplog):
    warn_of_other_stimuli(simulated.model, Stimuli())
    assert not caplog.text
    warn_of_other_stimuli(simulated.model, Stimuli(off_ms=300))
    assert "off_ms 125.0, and now 300" in caplog.text

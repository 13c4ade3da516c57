from dataclasses import replace

import numpy as np

from processing.methods import DEFAULT
from processing.training import has_levelled_off
from speller.calibration.fitting import calibrate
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

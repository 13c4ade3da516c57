from dataclasses import replace

import numpy as np

from processing.methods import DEFAULT
from processing.training import has_levelled_off
from speller.calibration.fitting import calibrate
from speller.calibration.verdict import judge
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


def test_nobody_is_usable_who_cannot_call(simulated):
    examples, decoder = simulated.examples, simulated.model.decoder

    def verdict(slower):
        trials = [
            replace(t, flashes=tuple(replace(f, onset_s=slower * f.onset_s) for f in t.flashes))
            for t in examples.trials
        ]
        slowed = replace(examples, trials=tuple(trials))
        return judge(slowed, simulated.calibration.held_out, decoder.guard)

    assert verdict(1).usable and verdict(1).letter_s < verdict(1).help_s < 25
    assert not verdict(25).usable
    assert "could not call for help" in verdict(25).cause
    assert "large board" in verdict(10).pace and "large board" not in verdict(1).pace

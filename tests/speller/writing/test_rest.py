import numpy as np
import pytest

from speller.calibration.selection_times import from_rest_s, ideal_trials
from speller.calibration.verdict import USABLE_AUC
from speller.writing.rest import HELP, WAKE, Rest


def first_selection(score_of, trials):
    """`score_of` gives a flash's score from its cell, and the cell of Help."""
    rest, rng = Rest((WAKE, HELP), 0.1875), np.random.default_rng(0)
    for _ in range(trials):
        prompt = rest.prompt()
        decision, help_cell = prompt.decision(90), prompt.page.keys.index(HELP)
        order = np.concatenate([rng.permutation(6) for _ in range(15)])
        flashes = (decision.add([cell], score_of(cell, help_cell, rng)) for cell in order)
        if (selection := next(filter(None, flashes))).cell is not None:
            return prompt.page.keys[selection.cell]
        rest.conclude(selection)
    return None


def test_a_person_who_follows_the_key_calls():
    assert first_selection(lambda cell, key, rng: 3 if cell == key else -3, 2) == HELP


@pytest.mark.parametrize("place", range(6))
def test_a_stare_at_one_place_selects_nothing(place):
    assert first_selection(lambda cell, key, rng: 6 if cell == place else -6, 30) is None


def test_a_model_that_takes_every_flash_for_a_response_raises_no_call_in_an_hour():
    assert first_selection(lambda cell, key, rng: rng.normal(3, 1.5), 200) is None


def test_the_weakest_person_who_is_called_usable_calls_within_two_minutes():
    assert from_rest_s(ideal_trials(USABLE_AUC, 0.1875), HELP, 101) <= 120

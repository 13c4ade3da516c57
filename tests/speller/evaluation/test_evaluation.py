import csv
import io

import numpy as np
import pytest

from speller.calibration.letters import accuracy_by_sequences, bits_per_selection, scored_trials
from speller.engine.decision import Stopping
from speller.evaluation.tables import as_csv
from speller.evaluation.typing_rate import classic_speller, our_speller, type_lines


@pytest.fixture
def perfect(simulated):
    return scored_trials(simulated.examples.trials, np.where(simulated.examples.target, 4.0, -4.0))


def test_letters_from_perfect_scores_and_from_none(simulated, perfect):
    assert accuracy_by_sequences(perfect) == [1] * 6
    blind = scored_trials(simulated.examples.trials, np.zeros(576))
    assert accuracy_by_sequences(blind) == pytest.approx([1 / 36] * 6)
    assert [bits_per_selection(share, 32) for share in (1, 1 / 32)] == [5, 0]


def test_time_counts_each_flash_the_response_and_the_pause(perfect):
    tally = type_lines(classic_speller(["abc"], 2), perfect, ["abc"], 0)
    assert tally.per_minute == pytest.approx(60 / (24 * 0.1875 + 0.8 + 2))


def test_any_text_can_be_typed_with_the_language_on(perfect):
    speller = our_speller(Stopping(error_rate=0.1), "en", suggestions=True)
    tally = type_lines(speller, perfect, ["xq7 z9k, où?"], 0)
    assert (tally.finished, tally.characters) == (True, 12)


def test_text_in_a_csv_never_becomes_a_formula():
    data = as_csv([{"person": "=1+1", "method": "a;@b", "auc": -0.5, "letters": [0.1]}])
    assert list(csv.reader(io.StringIO(data.decode())))[1] == ["'=1+1", "a;'@b", "-0.5", "0.1"]

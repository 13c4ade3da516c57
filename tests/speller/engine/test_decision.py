import math
from itertools import cycle

import pytest

from speller.engine.decision import Decision, Stopping

GROUPS = [(0, 1), (2, 3), (0, 2), (1, 3)]
WHEN_SURE = Stopping(error_rate=0.05)


def decide(score_of, stopping=WHEN_SURE, limit=60):
    decision = Decision([1] * 4, stopping, limit)
    return next(filter(None, (decision.add(group, score_of(group)) for group in cycle(GROUPS))))


def test_the_posterior_is_the_prior_times_the_ratios_of_the_flashes_that_lit_a_cell():
    decision = Decision([0.4, 0.2, 0.2, 0.2], Stopping(), 9)
    for cells, score in [((0, 1), math.log(2)), ((1, 3), math.log(3)), ((2,), None)]:
        decision.add(cells, score)
    assert decision.posterior == pytest.approx([8 / 28, 12 / 28, 2 / 28, 6 / 28])


def test_it_stops_as_soon_as_it_is_sure_unless_the_count_is_fixed():
    def attending_2(group):
        return 2 if 2 in group else -2

    early, fixed = decide(attending_2), decide(attending_2, Stopping())
    assert (early.cell, fixed.cell, fixed.flashes) == (2, 2, 60)
    assert early.flashes < 30
    assert early.confidence >= 0.95


@pytest.mark.parametrize("score", [-1.0, None, 1.0])
def test_nothing_is_selected_when_no_cell_stands_out(score):
    assert decide(lambda group: score).cell is None


def test_an_error_rate_that_was_asked_for_holds_at_the_last_flash_too():
    def undecided(group):
        return {(2, 3): 2, (0, 2): 0.03}.get(group, 0 if group == (1, 3) else -2)

    usual, strict = (decide(undecided, Stopping(error_rate=0.01, strict=s)) for s in (False, True))
    assert (usual.cell, strict.cell) == (2, None)

from itertools import combinations, islice, pairwise

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from speller.engine.paradigms import PARADIGMS

SHAPES = st.tuples(st.integers(1, 9), st.integers(1, 9)).filter(lambda shape: shape != (1, 1))
SEEDS = st.integers(0, 1000)


def flashes(name, shape, seed, sequences):
    paradigm, cells = (
        PARADIGMS[name](*shape, np.random.default_rng(seed), 0.1875),
        shape[0] * shape[1],
    )
    endless = paradigm.flashes(lambda: np.full(cells, 1 / cells))
    return list(islice(endless, sequences * paradigm.per_sequence))


@pytest.mark.parametrize("name", PARADIGMS)
@given(SHAPES, SEEDS)
def test_any_two_cells_can_be_told_apart_and_no_group_comes_twice_running(name, shape, seed):
    groups = flashes(name, shape, seed, {"adaptive": 5, "rsvp": 20}.get(name, 1))
    codes = {tuple(cell in group for group in groups) for cell in range(shape[0] * shape[1])}
    assert len(codes) == shape[0] * shape[1]
    assert all(map(any, codes))
    assert all(first != second for first, second in pairwise(flashes(name, shape, seed, 4)))


@given(SHAPES, SEEDS)
def test_on_a_checkerboard_neighbours_never_flash_together(shape, seed):
    for group in flashes("checkerboard", shape, seed, 2):
        for first, second in combinations(group, 2):
            assert np.abs(np.subtract(divmod(first, shape[1]), divmod(second, shape[1]))).sum() > 1


@pytest.mark.parametrize("name", ["checkerboard", "adaptive"])
@given(SHAPES, SEEDS)
def test_a_cell_does_not_flash_again_at_once(name, shape, seed):
    assert all(set(a).isdisjoint(b) for a, b in pairwise(flashes(name, shape, seed, 3)))


@pytest.mark.parametrize("period_s", [0.078, 0.1875, 0.4])
def test_adaptive_rests_the_likeliest_cell_for_half_a_second_and_never_in_step(period_s):
    belief = np.array([0.65, *[0.01] * 35])
    endless = PARADIGMS["adaptive"](6, 6, np.random.default_rng(0), period_s).flashes(
        lambda: belief
    )
    intervals = np.diff([n for n, group in enumerate(islice(endless, 600)) if 0 in group])
    assert 0.5 <= intervals.min() * period_s < 0.5 + period_s
    assert np.bincount(intervals).max() < 0.7 * len(intervals)

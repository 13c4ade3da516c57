import numpy as np
import pytest

from speller.safety.switch import Press, Switch

SHORT, LONG = Press.SHORT, Press.LONG


def play(*contacts_s, until_s=60):
    heard = []
    switch = Switch(lambda press, began_s: heard.append(press))
    for now_s in np.arange(0, until_s, 0.01):
        switch.set(any(start <= now_s < end for start, end in contacts_s), now_s)
    return heard, switch.is_stuck(until_s)


def train(period_s, on_s, count):
    return [(1 + n * period_s, 1 + n * period_s + on_s) for n in range(count)]


@pytest.mark.parametrize(
    ("contacts_s", "presses", "stuck"),
    [
        pytest.param([(1, 1.02)], [SHORT], False, id="a pulse"),
        pytest.param([(1, 2.5), (4, 4.2)], [SHORT, SHORT], False, id="a slow press, and another"),
        pytest.param([(1, 4)], [LONG], False, id="a long press is no short one too"),
        pytest.param(train(0.04, 0.02, 10), [SHORT], False, id="a bounce"),
        pytest.param(train(0.5, 0.1, 40), [SHORT], False, id="a tremor"),
        pytest.param(train(0.5, 0.42, 8), [LONG], False, id="a shaky hold"),
        pytest.param(train(0.1, 0.05, 600), [], True, id="a loose wire"),
        pytest.param([(1, 99)], [LONG], True, id="stuck"),
        pytest.param([(1, 1.1), (1.5, 4)], [SHORT, LONG], False, id="help needs no quiet before"),
    ],
)
def test_presses_are_told_from_faults(contacts_s, presses, stuck):
    assert play(*contacts_s) == (presses, stuck)

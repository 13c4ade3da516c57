import numpy as np
import pytest

from processing.wavelets.semblance import (
    dot_product,
    mean_resultant_length,
    semblance,
    semblance_map,
)


def test_semblance_is_the_cosine_of_the_angle_between_coefficients():
    first, second = np.full(4, 2.0 + 0j), 3 * np.exp(1j * np.radians([0, 60, 90, 180]))
    assert semblance(first, second) == pytest.approx([1, 0.5, 0, -1])
    assert dot_product(first, second, power=3) == pytest.approx([6, 0.75, 0, -6])
    with pytest.raises(ValueError, match="odd"):
        semblance(first, second, power=2)


@pytest.mark.parametrize(
    ("channels", "length"),
    [([1j, 5j], 1), ([1, -1], 0), ([1, 1j], 0.5**0.5), ([3, -1], 0.5), ([2j], 1), ([0, 0], 1)],
)
def test_mean_resultant_length(channels, length):
    assert mean_resultant_length(np.array(channels, complex)[:, None]) == pytest.approx([length])


def test_the_map_shows_where_two_signals_turn_against_each_other():
    times_s = np.arange(1024) / 256
    wave = np.sin(2 * np.pi * 8 * times_s)
    at_8_hz = semblance_map(wave, np.where(times_s < 2, wave, -wave), 256)[-1]
    assert at_8_hz[200:400].min() > 0 > at_8_hz[624:824].max()

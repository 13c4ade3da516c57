import numpy as np
import pytest
import pywt
from scipy import signal

from processing import METS
from processing.wavelets.mets import level_for

NOISE = np.random.default_rng(0).standard_normal((3, 6, 256))


def test_it_equals_the_papers_recipe_done_step_by_step():
    real, imaginary = (
        pywt.wavedec(x, "coif3", level=3) for x in (NOISE, signal.hilbert(NOISE).imag)
    )
    for details, partner in zip(real[1:], imaginary[1:], strict=True):
        both = details + 1j * partner
        details *= np.abs(both.sum(1, keepdims=True)) / np.abs(both).sum(1, keepdims=True) >= 0.5
    np.testing.assert_allclose(
        METS(tau=0.5).fit_transform(NOISE), pywt.waverec(real, "coif3"), atol=1e-9
    )


@pytest.mark.parametrize("epochs", [NOISE[:, :1], NOISE[:, :1] * [[1], [2], [0]], 0 * NOISE])
def test_channels_that_agree_are_left_alone(epochs):
    np.testing.assert_allclose(METS().fit_transform(epochs), epochs, atol=1e-9)


def test_the_slow_response_survives_and_independent_noise_goes():
    response = np.sin(2 * np.pi * 3 * np.arange(256) / 256 + np.arange(6)[:, None])
    assert np.std(METS().fit_transform(response + NOISE) - response) < 0.42


def test_the_level_keeps_16_hz_at_any_rate():
    assert [level_for(16, rate_hz) for rate_hz in (128, 240, 256, 512)] == [2, 3, 3, 4]

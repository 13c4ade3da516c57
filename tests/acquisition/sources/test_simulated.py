import numpy as np
from scipy import signal

from acquisition.sources.simulated import SimulatedSource
from speller.calibration.fitting import calibrate
from tests.support import record_calibration


def test_the_background_has_correlated_pink_noise_alpha_mains_and_blinks():
    samples = SimulatedSource(0).until(200).samples
    assert samples.shape == (200 * 256, 10)
    power = signal.welch(samples[:, -1], 256, nperseg=256)[1]
    assert power[2] > 4 * power[30]
    assert power[10] > 2 * power[14]
    assert power[50] > 3 * power[46]
    assert np.corrcoef(samples.T)[4, 5] > 0.5
    assert samples[:, 0].max() > 1.5 * samples[:, -2].max()


def test_the_default_is_as_hard_as_a_real_person():
    assert 0.85 <= calibrate(record_calibration(None, 16, 10)).verdict.auc <= 0.92

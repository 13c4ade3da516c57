import numpy as np
import pytest

from acquisition import read_recording
from processing.wavelets.cwt_sum import WAVELETS, CwtSum
from processing.wavelets.fisher import FisherSelection, WaveletFeatures
from processing.wavelets.scs import SCS
from processing.wavelets.shrinkage import LowPass, PacketShrinkage, Shrinkage
from tests.support import planted

DENOISERS = [*map(Shrinkage, ("sure", "minimax", "universal")), PacketShrinkage(), LowPass(256)]
DENOISERS += [Shrinkage("minimax", soft=False, decimated=False), SCS(threshold=2)]


@pytest.mark.parametrize("denoiser", DENOISERS, ids=repr)
def test_a_denoiser_brings_epochs_nearer_to_the_true_response(denoiser):
    epochs, target = planted(size=3, count=1200)
    truth = epochs[target] - planted(size=0, count=1200)[0][target]
    assert np.std(denoiser.fit_transform(epochs, target)[target] - truth) < 0.65


def test_only_the_multivariate_distance_sees_an_electrode_that_cancels_noise():
    epochs, target = planted(channels=4, size=0, rate_hz=240, length_s=0.6)
    epochs[:, :2] += 3 * epochs[:, 3:]
    epochs[:, 3] = epochs[::-1, 2]
    epochs[target, 0, 60:100] += 3
    features = WaveletFeatures().fit_transform(epochs)
    assert FisherSelection().fit(features, target).electrodes_ == [0]
    assert FisherSelection(multivariate=True, count=2).fit(features, target).electrodes_ == [0, 1]


@pytest.mark.parametrize("wavelet", WAVELETS)
def test_the_cwt_sum_grows_with_a_response_in_its_window_only(wavelet):
    times_s = np.arange(205) / 256
    bumps = np.exp(-0.5 * ((times_s - np.array([[0.4], [0.4], [0.05]])) / 0.03) ** 2) * [
        [1],
        [2],
        [1],
    ]
    single, double, early = CwtSum(wavelet=wavelet).fit_transform(bumps[:, None]).ravel()
    assert single > 1
    assert (double, early) == pytest.approx((2 * single, 0), abs=1e-3)


@pytest.mark.parametrize("wavelet", WAVELETS)
def test_the_cwt_sum_tells_its_authors_target_average_from_their_non_target(recordings, wavelet):
    averages = [read_recording(next(recordings.glob(f"led-averages/*-{k}.vhdr"))) for k in "TN"]
    pz = np.stack([a.samples[100:, [a.info.channels.index("Pz")]].T for a in averages])
    target, other = CwtSum(1000, wavelet).fit_transform(pz).ravel()
    assert target > 1.5 * other

import numpy as np
import pytest

from processing.metrics import auc


@pytest.mark.parametrize("fault", [np.nan, 0.0, 1e5])
def test_one_bad_channel_is_left_out_and_most_bad_give_no_evidence(simulated, fault):
    epochs, decoder = simulated.examples.epochs.copy(), simulated.model.decoder
    epochs[:, 5] = fault
    assert auc(decoder.score(epochs), simulated.examples.target) > 0.9
    epochs[:, :6] = fault
    assert np.isnan(decoder.score(epochs)).all()

import io

import numpy as np
import pytest
from sklearn.base import clone
from sklearn.exceptions import NotFittedError

from processing import DWS, METHODS, METS, SEWS, ArtefactGuard, Decimate, ProcessingError
from processing.methods import find_method
from processing.metrics import auc
from processing.model import Description, Model
from processing.training import train
from tests.support import planted


@pytest.mark.parametrize("name", METHODS)
def test_every_method_learns_is_stored_and_scores_one_flash_as_it_does_many(name):
    method = METHODS[name]
    shape = {"rate_hz": method.epochs.rate_hz, "length_s": method.epochs.length_s}
    shape |= {"channels": len(method.channels) or 4, "count": 240, "size": 3}
    (epochs, target), (fresh, _) = planted(**shape), planted(seed=1, **shape)
    decoder = train(method, epochs, target, np.arange(240) // 120).decoder
    description = Description(name, tuple("abcd")[: shape["channels"]], 256, method.epochs)
    stored = Model.from_file(io.BytesIO(Model(description, decoder).to_bytes())).decoder
    scores = stored.score(fresh)
    assert auc(scores, target) > 0.9
    np.testing.assert_allclose(scores, decoder.score(fresh), atol=1e-5)
    np.testing.assert_allclose(stored.score(fresh[:1]), scores[:1], atol=1e-3)
    assert method.pipeline().fit(epochs, target).score(fresh, target) > 0.85


def test_a_setting_by_hand():
    assert find_method("scs:denoise.threshold=2").steps["denoise"].threshold == 2
    with pytest.raises(ProcessingError, match=r"it has .*denoise\.threshold"):
        find_method("scs:limit=2")


def test_held_out_scores_know_nothing_of_their_own_labels():
    epochs, target = planted(size=0, rate_hz=128, length_s=0.8)
    training = train(METHODS["toeplitz"], epochs, target, np.arange(600) // 60)
    assert auc(training.held_out, target) < 0.6
    assert (
        auc(training.decoder.classifier.decide(training.decoder.features(epochs)[0]), target) > 0.7
    )


@pytest.mark.parametrize("step", [METS(), SEWS(), DWS(), ArtefactGuard(), Decimate(2)], ids=repr)
def test_a_transformer_takes_any_number_of_classes_but_must_be_fitted(step):
    epochs, _ = planted(count=60)
    with pytest.raises(NotFittedError):
        clone(step).transform(epochs)
    for classes in (3, 5) if isinstance(step, SEWS | DWS) else (1, 3, 5):
        assert len(clone(step).fit_transform(epochs, np.arange(60) % classes)) == 60

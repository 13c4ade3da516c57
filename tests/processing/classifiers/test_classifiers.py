import numpy as np
import pytest
from pyriemann.estimation import XdawnCovariances
from pyriemann.tangentspace import TangentSpace as TheirTangentSpace
from sklearn.linear_model import LogisticRegression
from sklearn.pipeline import make_pipeline

from processing.classifiers.one_rule import OneRule
from processing.classifiers.tangent import TangentSpace
from processing.classifiers.toeplitz import toeplitz_covariance
from tests.support import planted


def test_the_covariance_is_block_toeplitz_and_positive_definite_from_few_epochs():
    residuals = np.random.default_rng(0).standard_normal((10, 3, 8)).cumsum(axis=2)
    covariance = toeplitz_covariance(residuals)
    np.testing.assert_allclose(covariance[:-3, :-3], covariance[3:, 3:])
    assert np.linalg.eigvalsh(covariance).min() > 0


def test_tangent_space_scores_as_pyriemanns_pipeline_does():
    epochs, target = planted(channels=8, rate_hz=64)
    steps = XdawnCovariances(3, estimator="oas"), TheirTangentSpace(), LogisticRegression()
    theirs = make_pipeline(*steps).fit(epochs.astype(float), target).decision_function(epochs)
    assert TangentSpace().fit(epochs, target).decide(epochs) == pytest.approx(theirs, abs=0.05)


def test_one_rule_takes_the_telling_feature_and_cuts_where_the_class_changes():
    values = np.arange(60.0)
    epochs = np.column_stack([values % 2, values])[:, None]
    rule = OneRule().fit(epochs, (values >= 20) & (values < 40))
    assert (rule.feature_, rule.edges_.tolist()) == (1, [19.5, 39.5])
    assert rule.predict(epochs[[5, 30, 50]]).tolist() == [False, True, False]

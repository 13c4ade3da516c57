"""How good single-flash scores are. NaN, the score of a rejected epoch, counts as no evidence."""

import numpy as np
from scipy import special, stats

from processing.base import Array


def auc(scores: Array, target: Array) -> float:
    """The chance that a target outscores a non-target."""
    ranks = stats.rankdata(np.nan_to_num(scores))
    targets, others = target.sum(), (~target).sum()
    return float((ranks[target].mean() - (targets + 1) / 2) / others)


def chance_of(scores: Array, target: Array) -> float:
    """The p-value of so high an AUC from scores that know nothing of the labels."""
    scores = np.nan_to_num(scores)
    return float(stats.mannwhitneyu(scores[target], scores[~target], alternative="greater").pvalue)


def calibration_error(ratios: Array, target: Array, bins: int = 10) -> float:
    """The expected gap between the stated probability of a target and its frequency."""
    stated = special.expit(np.nan_to_num(ratios) + special.logit(target.mean()))
    bin_of = np.minimum((stated * bins).astype(int), bins - 1)
    return float(np.abs(np.bincount(bin_of, stated - target)).sum() / len(target))

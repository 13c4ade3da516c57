"""Stamps as faulty set-ups give them, each with the true times."""

from typing import NamedTuple

import numpy as np


class Case(NamedTuple):
    """`judged` marks the samples whose times must be right; `lost` is the true loss."""

    rate_hz: float
    stamps_s: np.ndarray
    true_s: np.ndarray
    judged: np.ndarray
    lost: int = 0


def arrivals(true_s, size, seed, jitter_s=0.004):
    """Every sample of a chunk is stamped when its last one has arrived, a little late."""
    last = np.minimum((np.arange(len(true_s)) // size + 1) * size, len(true_s)) - 1
    delays_s = np.random.default_rng(seed).exponential(jitter_s, last[-1] // size + 1)
    return true_s[last] + delays_s[last // size]


def cases(seed=0):
    minute_s = 1000 + np.arange(256 * 120) / 256
    everywhere = np.ones(len(minute_s), bool)
    settled = (minute_s < 1060) | (minute_s > 1062)
    hour_s = 1000 + np.arange(500 * 3600) / 501
    gap_s = minute_s + (minute_s >= 1060)
    back_s = minute_s - 5 * (minute_s >= 1060)
    forward_s = minute_s + 3600 * (minute_s >= 1060)
    after_gap = (gap_s < 1060) | (gap_s > 1063)
    return {
        "31 ms chunks with jitter": Case(256, arrivals(minute_s, 8, seed), minute_s, everywhere),
        "0.2% rate error for an hour": Case(500, arrivals(hour_s, 16, seed), hour_s, hour_s > 0),
        "a one-second gap": Case(256, arrivals(gap_s, 8, seed), gap_s, after_gap, 256),
        "a clock step back": Case(256, arrivals(back_s, 8, seed), back_s, settled),
        "a clock step forward": Case(256, arrivals(forward_s, 8, seed), forward_s, settled, 921600),
        "half-second bursts": Case(256, arrivals(minute_s, 128, seed, 0.002), minute_s, everywhere),
    }

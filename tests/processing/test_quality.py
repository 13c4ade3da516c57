import numpy as np

from processing.quality import amplitudes, assess, unit_advice

EEG = 15 * np.random.default_rng(0).standard_normal((768, 6))


def test_each_fault_is_told_from_the_others():
    samples = EEG * [1, 1, 0, 0, 12, 1] + [0, 20_000, 0, 187_500, 0, 0]
    samples[:, 5] += 80 * np.sin(2 * np.pi * 60 * np.arange(768) / 256)
    found = assess(*amplitudes(samples, 256), np.zeros(6, bool), samples[-1])
    assert [q.name for q in found] == ["GOOD", "GOOD", "FLAT", "RAILED", "NOISY", "MAINS"]


def test_volts_taken_for_microvolts_are_noticed():
    assert unit_advice(amplitudes(EEG, 256)[0]) == ""
    assert "in V" in unit_advice(amplitudes(EEG / 1e6, 256)[0])

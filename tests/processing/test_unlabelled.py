import numpy as np

from processing.unlabelled import Flashes, find_cells


def trials(examples, epochs):
    for number, trial in enumerate(examples.trials):
        lit = np.array([np.isin(np.arange(36), flash.cells) for flash in trial.flashes])
        yield Flashes(epochs[examples.character == number], lit, np.full(36, 1 / 36))


def test_the_attended_cells_are_found_among_idle_trials(simulated):
    examples, epochs = simulated.examples, simulated.examples.epochs.copy()
    epochs[:72] = np.random.default_rng(0).permutation(epochs[:72])
    idle, *found = find_cells(list(trials(examples, epochs)), 128)
    assert [finding.cell for finding in found] == [trial.target for trial in examples.trials[1:]]
    assert idle.log_odds < 4 < min(finding.log_odds for finding in found)


def test_noise_never_gives_the_last_trial_long_odds(simulated):
    for seed in range(8):
        epochs = np.random.default_rng(seed).permutation(simulated.examples.epochs)
        noise = list(trials(simulated.examples, epochs))[: 2 + seed]
        assert find_cells(noise, 128)[-1].log_odds < np.log(70)

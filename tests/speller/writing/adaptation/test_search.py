"""The search in a real process of its own, which is killed and frozen."""

import multiprocessing
import os
import signal
import threading
import time
from contextlib import closing

import numpy as np
import pytest

from acquisition.recording import Flash, Trial
from speller.engine.layout import load_layout
from speller.engine.task import Evidence, uniform_prior
from speller.system.background import Background
from speller.writing.adaptation import search as searching
from speller.writing.adaptation.search import Search
from speller.writing.adaptation.trials import KeptTrial
from tests.support import planted, wait_until

PAGE = load_layout("yes-no").home


def trial(seed):
    """Its first cell is attended."""
    epochs, _ = planted(count=90, size=2, seed=seed)
    flashes = tuple(Flash(number / 5, 0.06, (number % 6,)) for number in range(90))
    return KeptTrial.of(PAGE, uniform_prior(PAGE), Evidence(Trial(flashes), epochs))


@pytest.mark.skipif(not hasattr(signal, "SIGSTOP"), reason="it freezes a process")
def test_a_process_that_is_killed_or_frozen_is_replaced(monkeypatch):
    others = set(multiprocessing.active_children())

    def send(stop):
        wait_until(lambda: set(multiprocessing.active_children()) - others)
        (process,) = set(multiprocessing.active_children()) - others
        os.kill(process.pid, stop)

    with closing(Search(Background())) as search:
        search.trials.extend(map(trial, range(3)))
        threading.Thread(target=send, args=[signal.SIGKILL]).start()
        assert search.run(256, 60)[-1].posterior[0] > 0.9
        send(signal.SIGSTOP)
        for patience_s in (0.1, 10**6):  # the second does not wait behind the first
            assert np.ptp(search.run(256, patience_s)[-1].posterior) == 0
        assert not search.works
        monkeypatch.setattr(searching, "TIMEOUT_S", 0)
        assert (search.run(256, 60)[-1].posterior[0] > 0.9, search.works) == (True, True)


def test_a_search_does_not_queue_behind_a_training():
    with closing(Background()) as training, closing(training.another()) as other:
        training.submit(time.sleep, 10**6)
        assert other.submit(abs, -1).result(60) == 1

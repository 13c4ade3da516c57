import os
import signal
import socket
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest
from distributed import Client

from speller.evaluation.workers import WorkerDiedError, as_finished
from tests.support import process, record_calibration, wait_until

QUICK = ("--method", "slda", "toeplitz", "--folds", 2)


@pytest.fixture
def cohort(tmp_path):
    for number in range(4):
        path = tmp_path / "people" / (f"p{number}.xdf" if number % 2 else f"p{number}/day/a.xdf")
        path.parent.mkdir(parents=True, exist_ok=True)
        record_calibration(path, 4, 4, seed=number)
    return tmp_path / "people"


def table(result):
    return [{**row, "ms_per_flash": None} for row in result["results"]], result["summary"]


def test_a_bad_file_costs_only_itself_and_what_is_finished_is_kept(cli, cohort, caplog):
    (cohort / "p0" / "b.xdf").write_bytes(b"XDF:nonsense")
    (cohort / "nobody").mkdir()
    whole = (cohort / "p1.xdf").read_bytes()
    (cohort / "p1.xdf").write_bytes(whole[:-5])
    first = cli("evaluate", "--cohort", cohort, *QUICK, "--jobs", 1)
    assert [row["person"] for row in first["results"][::2]] == ["p0", "p1.xdf", "p2", "p3.xdf"]
    assert [failure["person"] for failure in first["failures"]] == ["nobody", "p0"]
    assert "b.xdf" in first["failures"][1]["cause"] and "p1.xdf: p1.xdf is cut off" in caplog.text
    assert cli("evaluate", "--cohort", cohort, *QUICK, "--jobs", 1) == {**first, "resumed": 8}
    (cohort / "p1.xdf").write_bytes(whole)
    assert cli("evaluate", "--cohort", cohort, *QUICK, "--jobs", 1)["resumed"] == 6
    assert cli("evaluate", "--cohort", cohort, *QUICK, "--jobs", 1, "--seed", 1)["resumed"] == 0


def test_a_call_that_kills_its_worker_costs_only_itself():
    def doubled(number):
        return os._exit(1) if number == 1 else 2 * number

    results = dict(as_finished(doubled, [(n,) for n in range(6)], 2))
    assert isinstance(results.pop(1), WorkerDiedError)
    assert results == {0: 0, 2: 4, 3: 6, 4: 8, 5: 10}


@pytest.mark.slow
def test_dask_gives_the_same_table_even_if_a_worker_is_killed(cli, cohort, tmp_path):
    alone = cli("evaluate", "--cohort", cohort, *QUICK, "--jobs", 1, "--results", tmp_path / "a")
    dask, file = (sys.executable, "-m", "dask"), tmp_path / "scheduler.json"
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    local += ["--scheduler-file", file]
    with ExitStack() as stack:
        stack.enter_context(process(*dask, "scheduler", "--port", 0, *local, ready=False))
        worker = [
            *dask,
            "worker",
            *local,
            "--no-nanny",
            "--nthreads",
            1,
            "--local-directory",
            tmp_path,
        ]
        workers = [stack.enter_context(process(*worker, "--name", n, ready=False)) for n in "ab"]
        client = stack.enter_context(Client(scheduler_file=file, set_as_default=False))
        client.wait_for_workers(2, timeout=120)
        (doomed,) = client.run(os.getpid, workers=[min(client.nthreads())]).values()
        assert doomed in [worker.pid for worker in workers]

        def kill_at_work():
            wait_until(lambda: client.processing()[min(client.nthreads())])
            os.kill(doomed, signal.SIGKILL)

        killing = stack.enter_context(ThreadPoolExecutor()).submit(kill_at_work)
        result = cli(
            "evaluate", "--cohort", cohort, *QUICK, "--scheduler", client.scheduler.address
        )
        killing.result()
        assert len(client.nthreads()) == 1
    assert (table(result), result["failures"], result["resumed"]) == (table(alone), [], 0)


def test_a_scheduler_that_does_not_answer_is_named(cli, cohort, monkeypatch):
    monkeypatch.setattr("speller.evaluation.workers.CONNECTING_S", 0.3)
    with socket.socket() as deaf:
        deaf.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{deaf.getsockname()[1]}"
        message = cli.fails("evaluate", "--cohort", cohort, "--scheduler", address)
    assert f"no Dask scheduler answers at {address}" in message

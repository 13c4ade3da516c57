"""Calls that run in other processes: this computer's, or a Dask cluster's."""

import logging
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import BrokenExecutor, CancelledError
from typing import Any

from joblib import Parallel, delayed, effective_n_jobs
from threadpoolctl import threadpool_limits

from speller.errors import SpellerError

log = logging.getLogger(__name__)

CONNECTING_S = 10
Job = Callable[..., Any]
Calls = Sequence[Iterable[Any]]


class WorkerDiedError(SpellerError):
    def __init__(self) -> None:
        super().__init__("its worker died each time, perhaps for lack of memory")


def in_parallel(
    job: Job, calls: Calls, jobs: int | None, progress: Callable[[float], object]
) -> list[Any]:
    """The results in the order of the calls."""
    results = {}
    for number, result in as_finished(job, calls, jobs):
        if isinstance(result, WorkerDiedError):
            raise result
        results[number] = result
        progress(len(results) / len(calls))
    return [results[number] for number in range(len(calls))]


def as_finished(
    job: Job, calls: Calls, jobs: int | None, scheduler: str | None = None
) -> Iterator[tuple[int, Any]]:
    """Each call's number and result; or a `WorkerDiedError`, for one that kills its workers."""
    return _on_dask(job, calls, scheduler) if scheduler else _here(job, calls, jobs or -1)


def _numbered(number: int, job: Job, arguments: Iterable[Any]) -> tuple[int, Any]:
    with threadpool_limits(1):  # so that the arithmetic is the same wherever it runs
        return number, job(*arguments)


def _here(job: Job, calls: Calls, jobs: int) -> Iterator[tuple[int, Any]]:
    left, jobs = dict(enumerate(calls)), jobs if len(calls) > 1 else 1

    def run(numbers: list[int]) -> Iterator[tuple[int, Any]]:
        workers = Parallel(jobs, return_as="generator_unordered", batch_size=1)
        for number, result in workers(delayed(_numbered)(n, job, left[n]) for n in numbers):
            del left[number]
            yield number, result

    while left:
        try:
            yield from run(list(left))
        except BrokenExecutor:  # one of those in hand is to blame, so each is tried alone
            for number in list(left)[: 2 * effective_n_jobs(jobs)]:
                try:
                    yield from run([number])
                except BrokenExecutor:
                    del left[number]
                    yield number, WorkerDiedError()


def _on_dask(job: Job, calls: Calls, address: str) -> Iterator[tuple[int, Any]]:
    try:
        import distributed
    except ImportError:
        raise SpellerError('Dask needs an extra: pip install ".[dask]" in the checkout') from None
    try:
        client = distributed.Client(address, timeout=CONNECTING_S, set_as_default=False)
    except (OSError, ValueError) as error:
        raise SpellerError(f"no Dask scheduler answers at {address} ({error})") from error
    with client:
        if not client.nthreads():
            log.warning("The scheduler has no workers yet. This waits for them.")
        numbers = {
            client.submit(_numbered, number, job, arguments, pure=False): number
            for number, arguments in enumerate(calls)
        }
        for future in distributed.as_completed(numbers, loop=client.loop):
            try:
                yield future.result()
            except distributed.KilledWorker:
                yield numbers[future], WorkerDiedError()
            except ImportError as error:
                raise SpellerError(f"the workers need this program too ({error})") from error
            except (CancelledError, OSError) as error:
                raise SpellerError(f"the scheduler at {address} has gone") from error

"""Work in another process, where holding the interpreter lock delays no flash."""

import gc
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from multiprocessing.connection import Connection
from typing import Any, TypeVar

from speller.errors import SpellerError

Result = TypeVar("Result")


class Inline:
    """Does each job at once, for runs that have no screen to keep waiting."""

    def submit(self, job: Callable[..., Result], *arguments: Any) -> Future[Result]:
        future: Future[Result] = Future()
        try:
            future.set_result(job(*arguments))
        except Exception as error:
            future.set_exception(error)
        return future

    def close(self) -> None:
        pass


class Background(Inline):
    """Does jobs in turn in one other process. Unlike a process pool, it can be closed mid-job."""

    def __init__(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_serve, args=(theirs,), daemon=True)
        self._process.start()
        theirs.close()
        self._courier = ThreadPoolExecutor(1, "background")

    def submit(self, job: Callable[..., Result], *arguments: Any) -> Future[Result]:
        return self._courier.submit(self._call, job, arguments)

    def close(self) -> None:
        self._process.kill()
        self._process.join()
        self._courier.shutdown(cancel_futures=True)
        self._pipe.close()

    def _call(self, job: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        try:
            self._pipe.send((job, arguments))
            result, error = self._pipe.recv()
        except (EOFError, OSError) as cause:
            raise SpellerError("the process that works in the background has stopped") from cause
        if error:
            raise error
        return result


def _serve(pipe: Connection) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Control-C is for the parent to handle
    gc.disable()  # collecting during the first job's imports would make them a third slower
    if hasattr(os, "nice"):
        os.nice(10)
    try:
        while True:
            job, arguments = pipe.recv()
            gc.enable()
            future = Inline().submit(job, *arguments)
            pipe.send((None, error) if (error := future.exception()) else (future.result(), None))
    except (EOFError, OSError):  # the parent has gone
        return


def failure_of(arguments: Sequence[str], seconds: float = 60, given: str = "") -> str:
    """Why Python fails with these arguments and input, or "".

    A broken native library may crash or hang the process that loads it.
    """
    with tempfile.TemporaryFile("w+", errors="replace") as errors:
        try:
            status = subprocess.run(
                [sys.executable, *arguments],
                input=given.encode(),
                stdout=subprocess.DEVNULL,
                stderr=errors,
                timeout=seconds,
            ).returncode
        except subprocess.TimeoutExpired:
            return "it does not answer"
        errors.seek(0)
        return ["it crashes", *errors.read().strip().splitlines()][-1] if status else ""

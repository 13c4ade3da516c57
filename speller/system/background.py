"""Work in another process, where holding the interpreter lock delays no flash."""

import gc
import multiprocessing
import os
import signal
import subprocess
import sys
import tempfile
import threading
from collections.abc import Callable, Sequence
from concurrent.futures import Future, ThreadPoolExecutor
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from typing import Any, Self, TypeVar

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

    def another(self) -> Self:
        """An executor whose jobs do not queue behind this one's."""
        return type(self)()

    def abandon_job(self) -> None:
        """Make the job in hand fail."""

    def close(self) -> None:
        pass


class Background(Inline):
    """Does jobs in turn in one other process. Unlike a process pool, it can be closed mid-job.

    The process starts with the first job. If it dies, its job fails and the next gets a new one.
    """

    def __init__(self) -> None:
        self._process: BaseProcess | None = None
        self._pipe: Connection | None = None
        self._closed = False
        self._changing = threading.Lock()
        self._courier = ThreadPoolExecutor(1, "background")

    def submit(self, job: Callable[..., Result], *arguments: Any) -> Future[Result]:
        return self._courier.submit(self._call, job, arguments)

    def abandon_job(self) -> None:
        with self._changing:
            if self._process:
                self._process.kill()
                self._process.join()

    def close(self) -> None:
        self._closed = True
        self.abandon_job()
        self._courier.shutdown(cancel_futures=True)
        if self._pipe:
            self._pipe.close()

    def _call(self, job: Callable[..., Any], arguments: tuple[Any, ...]) -> Any:
        try:
            pipe = self._pipe_to_a_process()
            pipe.send((job, arguments))
            result, error = pipe.recv()
        except (EOFError, OSError) as cause:
            self.abandon_job()
            raise SpellerError("the process that works in the background has stopped") from cause
        if error:
            raise error
        return result

    def _pipe_to_a_process(self) -> Connection:
        with self._changing:
            if self._closed:
                raise EOFError
            if not (self._pipe and self._process and self._process.is_alive()):
                if self._pipe:
                    self._pipe.close()
                context = multiprocessing.get_context("spawn")
                self._pipe, theirs = context.Pipe()
                with theirs:
                    process = context.Process(target=_serve, args=(theirs,), daemon=True)
                    process.start()
                self._process = process
            return self._pipe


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

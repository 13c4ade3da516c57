"""Runs slow work off the interface's thread."""

import threading
from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar

from PyQt5.QtCore import QObject, pyqtSignal

from acquisition import AcquisitionError
from processing import ProcessingError
from speller.errors import SpellerError

Result = TypeVar("Result")


class Jobs(QObject):
    """Runs each job on a new thread, and passes its result to a callback on the interface's thread.

    `busy` names the job that the carer is waiting for, or is "".
    """

    begun = pyqtSignal()  # by the carer, who was waiting for nothing else
    changed = pyqtSignal()
    failed = pyqtSignal(Exception)
    progressed = pyqtSignal(float)
    _done = pyqtSignal(object)

    def __init__(self) -> None:
        super().__init__()
        self._running: dict[threading.Thread, str] = {}
        self._closed = self._in_sequel = False
        self._done.connect(self._finish)

    @property
    def busy(self) -> str:
        return next(filter(None, self._running.values()), "")

    def run(
        self, doing: str, work: Callable[[], Result], then: Callable[[Result], object] = id
    ) -> None:
        """`doing` names the job on the progress page. With "", that page is not shown."""

        def job() -> None:
            try:
                sequel: Callable[[], object] = partial(then, work())
            except (AcquisitionError, ProcessingError, SpellerError, OSError) as error:
                sequel = partial(self.failed.emit, error)
            except Exception as error:
                sequel = partial(_raise, error)
            self._done.emit((thread, sequel))

        thread = threading.Thread(target=job, name="job")
        if doing and not (self.busy or self._in_sequel):
            self.begun.emit()
        self._running[thread] = doing
        thread.start()
        self.changed.emit()

    def report(self, share: float) -> None:
        """For a job to report its progress. Raises in the job if the window has been closed."""
        if self._closed:
            raise SpellerError("it was cancelled")
        self.progressed.emit(share)

    def close(self) -> None:
        """Wait for the running jobs, and drop their results."""
        self._closed = True
        for thread in self._running:
            thread.join()

    def _finish(self, ending: Any) -> None:
        thread, sequel = ending
        thread.join()
        del self._running[thread]
        if not self._closed:
            try:
                self._in_sequel = True
                sequel()
            finally:
                self._in_sequel = False
                self.changed.emit()


def _raise(error: Exception) -> None:
    raise error

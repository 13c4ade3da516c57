"""Runs the neural predictor in another process, and never waits long for it."""

import logging
import time
from concurrent.futures import Future, wait
from pathlib import Path

from speller.system.background import Background
from speller.system.notices import Notice
from speller.writing.prediction import gpt2
from speller.writing.prediction.vocabulary import Array, Vocabulary

log = logging.getLogger(__name__)

PATIENCE_S = 0.7  # while the last selection is still being shown
STUCK_S = 60.0  # after which a process that is stuck or dead is replaced


class NeuralPredictor:
    """Gives the chances of the word after a line, or None if the process is slow or has failed."""

    def __init__(self, folder: Path) -> None:
        self._folder = folder
        self._notice = Notice(log, "The neural predictor answers again.")
        self._words = gpt2.vocabulary()
        self._start()

    def __call__(self, line: str) -> Vocabulary | None:
        failed = self._job.done() and self._job.exception()
        if (failed or not self._job.done()) and time.monotonic() - self._asked_s > STUCK_S:
            self._process.close()
            self._start()
        if line != self._line and self._job.done() and not self._job.exception():
            self._ask(line)
            wait([self._job], PATIENCE_S)
        if not self._job.done():
            return None
        error = self._job.exception()
        self._notice.set(
            f"The neural predictor has failed ({error}). The built-in one answers." if error else ""
        )
        return None if error else self._words.reweighted(self._job.result().astype(float))

    def close(self) -> None:
        self._process.close()
        self._notice.withdraw()

    def _start(self) -> None:
        self._process = Background()
        self._ask("")

    def _ask(self, line: str) -> None:
        self._line, self._asked_s = line, time.monotonic()
        self._job: Future[Array] = self._process.submit(gpt2.next_words, self._folder, line)

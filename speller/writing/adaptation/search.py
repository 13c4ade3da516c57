"""The search without labels for a response that the last trials share."""

import logging
import math
import time
from collections import deque
from collections.abc import Sequence
from concurrent.futures import Future

from processing.unlabelled import Finding, find_cells
from speller.system.background import Inline
from speller.system.notices import Notice
from speller.writing.adaptation.trials import CONFIDENT, KeptTrial

log = logging.getLogger(__name__)

SEARCHED = 14  # the last trials
FOUND = math.log(70)  # the log odds of attending that select, where no model fits
SURE = math.log(1000)  # and those that overrule a model, or label a trial
TRIES = 2  # the second gets a new process, if the first has died
TIMEOUT_S = 20.0  # after which a search is given up, and its process replaced


class Search:
    """Keeps the last `trials`, and searches them on `executor`.

    Attributes
    ----------
    works
        False from a search that failed or was too slow, until one gives its findings in time.
    """

    def __init__(self, executor: Inline) -> None:
        self.trials: deque[KeptTrial] = deque(maxlen=SEARCHED)
        self.works = True
        self._executor = executor
        self._job: Future[list[Finding]] | None = None
        self._started_s = 0.0
        self._notice = Notice(log, "The search for a response works again.")

    @property
    def labelled(self) -> list[KeptTrial]:
        return [trial for trial in self.trials if trial.cell is not None and not trial.private]

    def run(self, rate_hz: float, patience_s: float = TIMEOUT_S) -> list[Finding]:
        """A finding for each trial. If the search fails or is too slow, each is only its prior."""
        flashes = [trial.flashes for trial in self.trials]
        for _ in range(TRIES if len(flashes) > 1 and self._is_free() else 0):
            self._started_s = time.monotonic()
            self._job = self._executor.submit(find_cells, flashes, rate_hz)
            try:
                findings, self.works = self._job.result(patience_s), True
                self._notice.set("")
                return findings
            except (ValueError, TimeoutError) as error:  # the first for too little usable EEG
                self.works = isinstance(error, ValueError)
                break
            except Exception as error:
                self.works = False
                self._notice.set(
                    f"The search for a response has failed ({error}). It is tried again."
                )
        return [Finding(trial.prior, 0.0) for trial in flashes]

    def close(self) -> None:
        self._executor.close()
        self._notice.withdraw()

    def _is_free(self) -> bool:
        """Whether a search can start. One that has overrun `TIMEOUT_S` is abandoned for it."""
        if not self._job or self._job.done():
            return True
        if overrun := time.monotonic() - self._started_s > TIMEOUT_S:
            self._executor.abandon_job()
        return overrun

    def label(self, findings: Sequence[Finding], text: str) -> tuple[tuple[int, str], ...]:
        """Label the trials whose findings are sure.

        Returns the letters that differ from those in `text`, each with its distance from the end.
        """
        revised = []
        for trial, finding in zip(self.trials, findings, strict=True):
            sure = finding.log_odds >= SURE and finding.posterior.max() >= CONFIDENT
            trial.cell = finding.cell if sure else None
            if sure and trial.place is not None and trial.types_a_letter(finding.cell):
                letter = trial.page.keys[finding.cell].value
                if text[trial.place : trial.place + 1].lower() not in ("", letter.lower()):
                    revised.append((len(text) - trial.place, letter))
        return tuple(revised)

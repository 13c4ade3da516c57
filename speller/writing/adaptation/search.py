"""The search without labels for a response that the last trials share."""

import logging
import math
from collections import deque
from collections.abc import Sequence

from processing.unlabelled import Finding, find_cells
from speller.system.background import Inline
from speller.writing.adaptation.trials import CONFIDENT, KeptTrial

log = logging.getLogger(__name__)

SEARCHED = 14  # the last trials
FOUND = math.log(70)  # the log odds of attending that select, where no model fits
SURE = math.log(1000)  # and those that overrule a model, or label a trial
TIMEOUT_S = 20.0


class Search:
    """Keeps the last `trials`, and searches them on `executor`."""

    def __init__(self, executor: Inline) -> None:
        self.trials: deque[KeptTrial] = deque(maxlen=SEARCHED)
        self._executor = executor

    @property
    def labelled(self) -> list[KeptTrial]:
        return [trial for trial in self.trials if trial.cell is not None]

    def run(self, rate_hz: float) -> list[Finding]:
        """A finding for each trial. If the search fails or times out, each is only its prior."""
        flashes = [trial.flashes for trial in self.trials]
        try:
            if len(flashes) > 1:
                return self._executor.submit(find_cells, flashes, rate_hz).result(TIMEOUT_S)
        except (ValueError, TimeoutError):  # too little usable EEG, which is reported elsewhere
            pass
        except Exception as error:
            log.warning("The search for a response has failed (%s).", error)
        return [Finding(trial.prior, 0.0) for trial in flashes]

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

"""Whether the person is writing or resting, and which keys they have in rest."""

import math
from dataclasses import replace

from speller.engine.decision import Selection
from speller.engine.layout import Action
from speller.engine.task import Prompt
from speller.safety.calls import HelpCall
from speller.writing.rest import CANCEL, HELP, WAKE, WRITE, Rest

IDLE_TRIALS = 3  # in a row that choose nothing, before the speller may rest
IDLE_ODDS = 0.001  # of somebody attending, over those trials, at which it does


class Activity:
    """The person rests by their own choice, after idle trials, and when they call for help.

    Two things change from outside, and take effect with `refresh`: the carer sets `paused`, which
    leaves only Help, and answers `help_call`, which wakes the person.
    """

    def __init__(self, help_call: HelpCall, period_s: float) -> None:
        self.help_call = help_call
        self.paused = False
        self._period_s = period_s
        self._resting = self._shows_call = help_call.is_open
        self._shows_pause = False
        self._rest: Rest | None = None
        self._idle_trials, self._idle_log_odds = 0, 0.0

    @property
    def is_stale(self) -> bool:
        """Whether a pause or a call has begun or ended since the last `refresh`."""
        return (self._shows_pause, self._shows_call) != (self.paused, self.help_call.is_open)

    @property
    def is_idle(self) -> bool:
        return self._idle_trials >= IDLE_TRIALS and self._idle_log_odds <= math.log(IDLE_ODDS)

    def refresh(self) -> None:
        if self._shows_call != self.help_call.is_open:
            self._resting = self._shows_call = not self._shows_call
        self._shows_pause = self.paused

    def resting_prompt(self, language: str) -> Prompt | None:
        """The prompt of the resting page, or None while the person is writing."""
        if not (self._resting or self._shows_pause):
            return None
        waking, calling = (WRITE, CANCEL) if self._shows_call else (WAKE, HELP)
        keys = (calling,) if self._shows_pause else (waking, calling)
        if not self._rest or self._rest.keys != keys:
            self._rest = Rest(keys, self._period_s)
        prompt = self._rest.prompt()
        return replace(prompt, page=prompt.page.translated(language))

    def nobody_attended(self, prompt: Prompt, selection: Selection) -> None:
        if not prompt.resting:
            self._idle_trials += 1
            self._idle_log_odds = min(self._idle_log_odds, 0) + selection.log_odds
        elif self._rest:
            self._rest.conclude(selection)

    def selected(self, action: Action, *, attended: bool = True) -> None:
        """A fixed count selects even where it is likelier that nobody has `attended`."""
        self._rest = None
        if attended:
            self._idle_trials, self._idle_log_odds = 0, 0.0
        if action == Action.WAKE:
            self._resting = False
        elif action in (Action.ALARM, Action.CANCEL):
            self.help_call.set(action == Action.ALARM)

    def rest(self) -> None:
        self._resting = True

"""Whether the person is writing or resting, and which keys they have in rest."""

import math
from dataclasses import replace

from speller.engine.decision import Selection
from speller.engine.layout import Action, Key
from speller.engine.task import Prompt
from speller.safety.calls import HelpCall
from speller.writing.night import Night
from speller.writing.rest import CANCEL, HELP, WAKE, WRITE, Rest
from speller.writing.settings import Writing

IDLE_TRIALS = 3  # in a row that choose nothing, before the speller may rest
IDLE_ODDS = 0.001  # of somebody attending, over those trials, at which it does


class Activity:
    """The person rests by their own choice, after idle trials, and when they call for help.

    Two things change from outside, and take effect with `refresh`: the carer sets `paused`, which
    leaves only Help, and answers `help_call`, which wakes the person.

    Rest is dark at `night`. When its hours begin, someone who is writing goes on until a trial
    chooses nothing.
    """

    def __init__(self, help_call: HelpCall, period_s: float) -> None:
        self.help_call = help_call
        self.paused = False
        self.night = Night()
        self._period_s = period_s
        self._resting = self._shows_call = help_call.is_open
        self._shows_pause = False
        self._rest: Rest | None = None
        self._idle_trials, self._idle_log_odds = 0, 0.0
        self._is_choosing = False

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

    @property
    def should_rest_for_the_night(self) -> bool:
        return self.night.is_due and not self._is_choosing

    @property
    def waking_key(self) -> Key | None:
        """None unless the person is resting."""
        if not self._resting:
            return None
        return WRITE if self._shows_call else WAKE

    def resting_prompt(self, writing: Writing) -> Prompt | None:
        """The prompt of the resting page, or None while the person is writing."""
        if not (self._resting or self._shows_pause):
            return None
        waking, calling = (WRITE, CANCEL) if self._shows_call else (WAKE, HELP)
        keys = (calling,) if self._shows_pause else (waking, calling)
        if not self._rest or self._rest.keys != keys:
            self._rest = Rest(keys, self._period_s)
        prompt = self._rest.prompt()
        page = prompt.page.translated(writing.language)
        if self.night.is_on and not self._shows_call:
            page = replace(page, brightness=writing.night_brightness)
        return replace(prompt, page=page)

    def nobody_attended(self, prompt: Prompt, selection: Selection) -> None:
        self._is_choosing = False
        if not prompt.resting:
            self._idle_trials += 1
            self._idle_log_odds = min(self._idle_log_odds, 0) + selection.log_odds
        elif self._rest:
            self._rest.conclude(selection)

    def selected(self, action: Action, *, attended: bool = True) -> None:
        """A fixed count selects even where it is likelier that nobody has `attended`."""
        self._rest, self._is_choosing = None, attended
        self.night.chosen = action == Action.NIGHT
        if attended:
            self._idle_trials, self._idle_log_odds = 0, 0.0
        if action == Action.WAKE:
            self._resting = self.night.is_due = False
        elif action in (Action.ALARM, Action.CANCEL):
            self.help_call.set(action == Action.ALARM)

    def rest(self) -> None:
        self._resting, self.night.is_due = True, False

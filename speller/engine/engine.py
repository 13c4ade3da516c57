"""The one engine behind live spelling, calibration, replay and the demo.

It knows no Qt, no threads and no wall clock: samples and shown flashes go in, and the next flash
and the selections come out.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

import numpy as np

from acquisition.conditioner import Eeg
from acquisition.recording import Flash, Trial
from processing.base import Array
from processing.decoder import Decoder
from processing.epochs import EpochStream
from processing.quality import looks_usable
from speller.engine.decision import Decision, Selection
from speller.engine.events import (
    SWITCH,
    Event,
    Flashed,
    Interrupted,
    Listener,
    Prompted,
    Scored,
    Selected,
)
from speller.engine.paradigms import Group, paradigm_for
from speller.engine.rest_decision import RestDecision
from speller.engine.stimuli import Stimuli
from speller.engine.task import NO_EVIDENCE, Evidence, Prompt, Task

SLACK_S = 0.7  # of a pause, that may go in preparing the prompt


@dataclass(eq=False)
class OpenTrial:
    """A trial, for as long as any of its flashes may still be shown or scored."""

    number: int
    prompt: Prompt
    decision: Decision | RestDecision
    decoder: Decoder | None
    groups: Iterator[Group] = field(default_factory=lambda: iter(()))
    shown: int = 0
    used: list[tuple[Flash, Array]] = field(default_factory=list)


@dataclass(frozen=True)
class Stimulus:
    """A flash to show at `due_s`."""

    trial: OpenTrial
    cells: Group
    due_s: float
    duration_s: float


class Engine:
    """Runs a task.

    Parameters
    ----------
    decoder
        None in calibration.
    delay_s
        From the screen to the amplifier's stamps.

    Attributes
    ----------
    upcoming
        The flash to show next. Report it to `shown`.
    trials
        How many have been opened.
    time_s
        The latest moment that the engine has heard of.
    """

    def __init__(
        self,
        task: Task,
        epochs: EpochStream[tuple[OpenTrial, Flash]],
        decoder: Decoder | None,
        stimuli: Stimuli,
        seed: int | None = None,
        delay_s: float = 0.0,
    ) -> None:
        self.task = task
        self.stimuli = stimuli
        self.listeners: list[Listener] = []
        self.trial: OpenTrial | None = None
        self.upcoming: Stimulus | None = None
        self.time_s = -math.inf
        self._epochs = epochs
        self._decoder = decoder
        self._delay_s = delay_s
        self._rng = np.random.default_rng(seed)
        self.trials = 0
        self._paused = self._task_done = False

    @property
    def finished(self) -> bool:
        return self._task_done and not self._epochs.pending

    @property
    def next_epoch_s(self) -> float:
        """When the last sample of the oldest unscored flash is due."""
        return self._epochs.next_end_s

    @property
    def lit(self) -> Group:
        """In a replay, the cells that were lit at `time_s`."""
        for onset_s, (trial, flash) in self._epochs.pending:
            if trial.prompt.script and self.time_s < onset_s + max(flash.duration_s, 0.05):
                return flash.cells if onset_s <= self.time_s else ()
        return ()

    def feed(self, eeg: Eeg) -> None:
        """Take samples. The first ones start the task."""
        if not len(eeg.times_s):
            return
        self.time_s = max(self.time_s, float(eeg.times_s[-1]))
        self._begin()
        for (trial, flash), epoch in self._epochs.push(*eeg):
            self._score(trial, flash, epoch)

    def shown(self, stimulus: Stimulus, onset_s: float, dropped: int = 0) -> None:
        """Take the time at which a flash reached the screen. Its trial may have ended since."""
        trial, period_s = stimulus.trial, self.stimuli.period_s
        flash = Flash(onset_s, stimulus.duration_s, stimulus.cells)
        self.time_s = max(self.time_s, onset_s)
        self._epochs.expect(onset_s + self._delay_s, (trial, flash))
        late_s = onset_s - stimulus.due_s
        self._emit(Flashed(trial.number, flash, late_s, dropped))
        trial.shown += 1
        if trial is self.trial:
            # Deadlines are absolute, so lateness does not add up; but no flash crowds a late one.
            on_time = late_s < (period_s - stimulus.duration_s) / 2
            self._schedule(trial, (stimulus.due_s if on_time else onset_s) + period_s)

    def delay_trial(self, now_s: float) -> None:
        """The trial in hand was slow in coming: let the person have its pause all the same."""
        if (stimulus := self.upcoming) and not stimulus.trial.shown:
            due_s = now_s + stimulus.trial.prompt.pause_s - SLACK_S
            self.upcoming = replace(stimulus, due_s=max(stimulus.due_s, due_s))

    def interrupt(self, reason: str) -> None:
        """Give up the trial in hand, and flash no more until `resume`."""
        if self.trial:
            self._emit(Interrupted(self.trial.number, self.time_s, reason))
        self.trial = self.upcoming = None
        self._paused = True

    def resume(self, time_s: float) -> None:
        """Start the interrupted trial again, with the next samples."""
        self.time_s = max(self.time_s, time_s)
        self._paused = False

    def press_switch(self, time_s: float) -> None:
        """If the task has a key for it, that is selected in a trial of its own, with no flashes."""
        if prompt := self.task.switch_prompt():
            was_paused, self.time_s = self._paused, max(self.time_s, time_s)
            self.interrupt(SWITCH)
            self._paused = was_paused
            self._open(prompt)

    def finish(self) -> None:
        """No more samples will come. A replay still decides, on the flashes that it could score."""
        if self.trial and not self.trial.prompt.script:
            self.interrupt("the run was stopped")
        for (trial, flash), epoch in self._epochs.drain():
            self._score(trial, flash, epoch)

    def _begin(self) -> None:
        while not (self.trial or self._paused or self._task_done):
            if (prompt := self.task.next_prompt()) is None:
                self._task_done = True
            else:
                self._open(prompt)

    def _open(self, prompt: Prompt) -> None:
        if prompt.by_switch:
            self._select_by_switch(prompt)
            return
        if prompt.model:
            self._decoder = prompt.model.decoder
        page, script = prompt.page, prompt.script
        paradigm = paradigm_for(page, self.stimuli.paradigm, self._rng, self.stimuli.period_s)
        per_sequence = (script or paradigm).per_sequence
        limit = prompt.stopping.sequences * per_sequence
        if script:
            limit = min(limit, len(script.flashes))
        decision = prompt.decision(limit)
        self.trial = trial = OpenTrial(self.trials, prompt, decision, self._decoder)
        self.trials += 1
        self._emit(Prompted(trial.number, self.time_s, prompt, per_sequence))
        if script is None:
            trial.groups = paradigm.flashes(lambda: decision.posterior)
            self._schedule(trial, self.time_s + prompt.pause_s)
            return
        for flash in script.flashes:
            self._epochs.expect(flash.onset_s, (trial, flash))
            self._emit(Flashed(trial.number, flash))
        if not (script.finished and script.flashes):
            self.trial = None

    def _select_by_switch(self, prompt: Prompt) -> None:
        number, self.trials = self.trials, self.trials + 1
        self._emit(Prompted(number, self.time_s, prompt, 1))
        self._act(number, prompt, Selection(0, 0, 1.0, np.ones(1)), NO_EVIDENCE)

    def _schedule(self, trial: OpenTrial, due_s: float) -> None:
        self.upcoming = None
        if trial.shown < trial.decision.limit:
            self.upcoming = Stimulus(trial, next(trial.groups), due_s, self.stimuli.on_ms / 1000)

    def _score(self, trial: OpenTrial, flash: Flash, epoch: Array) -> None:
        ratio = float(trial.decoder.score(epoch[None])[0]) if trial.decoder else math.nan
        score = ratio if math.isfinite(ratio) else None
        usable = score is not None if trial.decoder else looks_usable(epoch)
        self._emit(Scored(score, usable, trial.prompt.private))
        if trial is self.trial:
            trial.used.append((flash, epoch))
            if selection := trial.decision.add(flash.cells, score):
                self._conclude(trial, selection)

    def _conclude(self, trial: OpenTrial, selection: Selection) -> None:
        self.trial = self.upcoming = None
        flashes, epochs = zip(*trial.used, strict=True)
        evidence = Evidence(Trial(flashes), np.stack(epochs))
        selection = self.task.review(trial.prompt, selection, evidence)
        self._act(trial.number, trial.prompt, selection, evidence)

    def _act(self, number: int, prompt: Prompt, selection: Selection, evidence: Evidence) -> None:
        self.task.conclude(prompt, selection, evidence)
        after = self.task.text, self.task.draft, self.task.said, self.task.edit
        self._emit(Selected(number, self.time_s, prompt, selection, *after))
        self._begin()

    def _emit(self, event: Event) -> None:
        for listener in self.listeners:
            listener(event)

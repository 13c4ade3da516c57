"""A run in real time, on a thread between the acquisition thread and the screen."""

import logging
import math
import queue
import threading
import time
from collections import deque
from dataclasses import dataclass, field, replace
from typing import Self

from threadpoolctl import threadpool_limits

from acquisition import Chunk
from acquisition.errors import OverrunError
from acquisition.thread import AcquisitionThread
from acquisition.timing.faults import LinkFaults
from processing.base import Array
from speller.engine.draft import Draft
from speller.engine.engine import Stimulus
from speller.engine.events import Event, Flashed, Scored, Selected
from speller.engine.paradigms import Group
from speller.engine.task import Prompt
from speller.errors import SpellerError
from speller.live.proof import Conditions, Prover
from speller.live.run import Plan, Run
from speller.live.signal_monitor import REPORT_S, Monitor, SignalReport
from speller.safety.calls import Cause, Ending
from speller.safety.protocol import TICK_S

log = logging.getLogger(__name__)

LATE_S = 1 / 60
PAUSED = "Paused"
HALTED = "The flashing has been stopped"
HIDDEN = "The keys cannot be seen"
UNSEEN_S = 2.0
STUCK_S = 5.0  # with no flash scored, beyond the pause before a trial
STEADY_S = 1.0  # of signal after a break, before flashing starts again
BATCH_S = 0.2  # samples that complete no epoch wait this long, since small chunks are dear
RECENT_FLASHES = 60


@dataclass(frozen=True, eq=False)
class View:
    """The state of a session at one moment. Any thread may read it.

    Attributes
    ----------
    lit
        In a replay, the cells that are lit. In a live run the screen follows `upcoming`.
    waiting
        Why nothing flashes, or "".
    usable
        The share of the last flashes that gave evidence, once there are some.
    decided
        The number of trials that have ended.
    """

    prompt: Prompt | None = None
    upcoming: Stimulus | None = None
    lit: Group = ()
    posterior: Array | None = None
    text: str = ""
    draft: Draft = field(default_factory=Draft)
    waiting: str = ""
    finished: bool = False
    share_done: float | None = None
    signal: SignalReport | None = None
    rate_hz: float = 0.0
    link: LinkFaults = field(default_factory=LinkFaults)
    late_flashes: int = 0
    dropped_frames: int = 0
    usable: float | None = None
    decided: int = 0


class Session:
    """Feeds a run from an open acquisition thread, and pauses it whenever the samples stop.

    Nothing happens until `start`. The screen reads `view` and `selections`, and calls `shown`.
    It is finished when its task is, or after the plan's `seconds`.

    Attributes
    ----------
    paused, halted
        Set by the carer. A pause leaves Help flashing, if the task has it; a halt leaves nothing.
    seen_s
        When the matrix was last found on the screen, if anything looks. Nothing flashes unseen.
    failure
        What ended it early.
    """

    def __init__(self, acquisition: AcquisitionThread, plan: Plan) -> None:
        self.acquisition = acquisition
        self.clock = acquisition.source.clock
        self.run = Run(acquisition.info, plan)
        self.view = View(text=plan.task.text, draft=plan.task.draft)
        self.selections: deque[Selected] = deque(maxlen=100)
        self.paused = self.halted = False
        self.seen_s: float | None = None
        self.prover = Prover(plan.stimuli.period_s)
        self._own_flashes = acquisition.source.live and not acquisition.source.script
        self._end_s = math.inf
        self._monitor = Monitor(acquisition.info, self.run.conditioner.rate_hz)
        self._shown: queue.SimpleQueue[tuple[Stimulus, float, int]] = queue.SimpleQueue()
        self._usable: deque[bool] = deque(maxlen=RECENT_FLASHES)
        self._reported_s = self._waited_s = self._fed_s = 0.0
        self._scored_s = math.inf  # nothing is stuck before `start`
        self._alive_s = self.clock.now_s()
        self._earlier_stalls, self._earlier_steps = (
            acquisition.stalls,
            len(acquisition.arrival.steps_s),
        )
        self.failure: Exception | None = None
        self._closing = self._is_switch_pressed = False
        self._thread = threading.Thread(target=self._work, name="session")
        self.run.engine.listeners.append(self._hear)

    def start(self) -> None:
        if self._own_flashes:
            self.acquisition.ring.skip()
        self.acquisition.start_playing()
        self._scored_s = self._alive_s = self.clock.now_s()
        self._end_s = self._scored_s + (self.run.plan.seconds or math.inf)
        self._thread.start()

    def shown(self, stimulus: Stimulus, onset_s: float, dropped: int = 0) -> None:
        self._shown.put((stimulus, onset_s, dropped))
        self.acquisition.arrived.set()

    def press_switch(self) -> None:
        """A halt is for a seizure, so a press does nothing in one."""
        self._is_switch_pressed = not self.halted

    def close(self) -> None:
        """Stop, and finish the recording. Raises what ended the session early, if anything did."""
        if self._closing:
            return
        self._closing = True
        self.acquisition.arrived.set()
        if self._thread.is_alive():
            self._thread.join()
        self.run.close()
        self.view = replace(self.view, link=self._link(), upcoming=None, finished=True)
        if self.failure:
            raise self.failure

    @property
    def cause(self) -> Cause | None:
        """What most likely keeps the person from choosing Help, if anything is known to."""
        view, conditions = self.view, self._conditions()
        unscored_s = self.clock.now_s() - self._scored_s
        suspects = {
            Cause.HALTED: self.halted,
            Cause.AMPLIFIER: self.acquisition.problem,
            Cause.HIDDEN: not conditions.seen,
            Cause.STUCK: unscored_s > STUCK_S + (view.prompt.pause_s if view.prompt else 0),
            Cause.ELECTRODES: not conditions.has_electrodes,
            Cause.DISTURBED: not self.prover.is_readable,
            Cause.NO_HELP: not self.prover.has_help,
            Cause.NO_RESPONSE: not conditions.can_select,
        }
        return next((cause for cause, holds in suspects.items() if holds), None)

    def keep_watch(self) -> None:
        """Give the watchdog the latest proof. Whoever shows the flashes calls this."""
        if not (watch := self.run.plan.watch):
            return
        watch.beat()
        if self.failure:
            watch.fail(self.failure)
        elif self.view.finished:
            watch.end(Ending.COMMAND)
        else:
            detail = self.acquisition.problem or self._dead_electrodes(self.view)
            proof, may_restart = self.prover.proof, not self.halted
            watch.tell(proof=proof, cause=self.cause, detail=detail[:500], may_restart=may_restart)

    def run_headless(self) -> None:
        """Without a screen: report each flash at its deadline, until the task is finished."""
        last, told_s = None, 0.0
        while not self.view.finished:
            stimulus = self.view.upcoming
            wait_s = 0.005
            if stimulus and stimulus is not last:
                wait_s = min(wait_s, (stimulus.due_s - self.clock.now_s()) / self.clock.speed)
                if wait_s <= 0:
                    self.shown(last := stimulus, self.clock.now_s())
            time.sleep(max(0, wait_s))
            if time.monotonic() - told_s > TICK_S / 2:
                told_s = time.monotonic()
                self.keep_watch()
        self.keep_watch()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _conditions(self) -> Conditions:
        has_electrodes = not self._dead_electrodes(self.view)
        return Conditions(self._is_seen(), has_electrodes, self.run.plan.task.can_select)

    def _is_seen(self) -> bool:
        return self.seen_s is None or time.monotonic() - self.seen_s < UNSEEN_S

    def _dead_electrodes(self, view: View) -> str:
        dead = view.signal.dead_among(self.run.columns) if view.signal else []
        if not view.signal or 2 * len(dead) < len(self.run.columns):
            return ""
        cause = f"No signal comes from {len(dead)} of the electrodes: check the cap and its cable"
        return view.signal.unit_advice or cause

    def _work(self) -> None:
        try:
            with threadpool_limits(1):  # more threads would only spin, and delay the flashes
                while not self._closing:
                    self.acquisition.arrived.wait(0.05)
                    self.acquisition.arrived.clear()
                    self.step()
            self._fed_s = -math.inf
            self.step()  # so that the last flashes and samples are recorded
        except Exception as error:  # raised again by `close`
            self.failure = error
            self.view = replace(self.view, upcoming=None, finished=True)

    def step(self) -> None:
        """Take what has arrived. The session's thread does so, once it has been started."""
        run, engine, acquisition = self.run, self.run.engine, self.acquisition
        acquisition.connected()
        ended, flashed, now_s = acquisition.ended, self._take_flashes(), self.clock.now_s()
        due_s = min(self._fed_s + BATCH_S, engine.next_epoch_s)
        if self._own_flashes and not ended and now_s < due_s:
            if flashed:
                self.view = replace(self.view, upcoming=engine.upcoming)
            return
        self._fed_s = now_s
        try:
            chunk = acquisition.ring.read()
        except OverrunError as error:
            log.warning("%s", str(error).capitalize())
            chunk = Chunk.empty(len(run.info.channels))
        waiting = self._hold() if self._own_flashes else ""
        prompt = self.view.prompt
        if self._is_switch_pressed:
            self._is_switch_pressed = False
            engine.press_switch(now_s)
            if not engine.trial:  # there is no EEG to begin one with
                prompt = engine.task.preview() or prompt
        if len(chunk.stamps_s):
            trials = engine.trials
            self._monitor.add(chunk, run.feed(chunk))
            if engine.trials > trials:
                self._scored_s = self.clock.now_s()
                engine.delay_trial(self._scored_s)
        if ended:
            run.end()

        signal = None if acquisition.problem else self.view.signal  # it would be stale
        if time.monotonic() - self._reported_s >= REPORT_S:
            self._reported_s = time.monotonic()
            signal = self._monitor.report() or signal
        trial = engine.trial
        self.view = replace(
            self.view,
            prompt=trial.prompt if trial else prompt,
            upcoming=engine.upcoming,
            lit=engine.lit,
            posterior=trial.decision.posterior if trial else None,
            text=engine.task.text,
            draft=engine.task.draft,
            waiting=waiting,
            finished=ended or self.clock.now_s() > self._end_s or self._task_is_done(),
            share_done=engine.task.share_done,
            signal=signal,
            rate_hz=run.conditioner.timeline.rate_hz,
            link=self._link(len(chunk.stamps_s)),
        )
        self._give_up_if_dead(now_s)

    def _link(self, new_samples: int = 0) -> LinkFaults:
        timeline, arrival = self.run.conditioner.timeline, self.acquisition.arrival
        return LinkFaults(
            self.view.link.samples + new_samples,
            timeline.lost,
            max(timeline.stalls, self.acquisition.stalls - self._earlier_stalls),
            tuple(arrival.steps_s[self._earlier_steps :]),
            astray=arrival.astray,
        )

    def _give_up_if_dead(self, now_s: float) -> None:
        if not (cause := self.acquisition.problem or self._dead_electrodes(self.view)):
            self._alive_s = now_s
        elif now_s - self._alive_s > self.run.plan.give_up_s * self.clock.speed:
            raise SpellerError(f"the run was stopped, since it has no signal. {cause}")

    def _task_is_done(self) -> bool:
        """A run with no trials at all only watches the signal, for as long as there is one."""
        return self.run.engine.finished and self.run.engine.trials > 0

    def _take_flashes(self) -> int:
        for _ in range(count := self._shown.qsize()):
            self.run.engine.shown(*self._shown.get())
        return count

    def _hold(self) -> str:
        """Interrupt the engine while there is a reason to wait, and return that reason."""
        engine, now_s = self.run.engine, self.clock.now_s()
        held = HALTED if self.halted else "" if engine.task.pause(self.paused) else PAUSED
        if reason := held or self.acquisition.problem or ("" if self._is_seen() else HIDDEN):
            self._waited_s = self._scored_s = now_s
            engine.interrupt(reason)
            return reason
        if self.view.waiting and now_s - self._waited_s < STEADY_S:
            return self.view.waiting
        if engine.task.prompt_is_stale:
            self._scored_s = now_s
            engine.interrupt("the carer has paused, resumed or answered")
        engine.resume(now_s)
        return ""

    def _hear(self, event: Event) -> None:
        self.prover.hear(event, self._conditions(), time.monotonic())
        match event:
            case Selected():
                self.selections.append(event)
                self.view = replace(self.view, decided=self.view.decided + 1)
            case Flashed(late_s=late_s, dropped=dropped):
                self.view = replace(
                    self.view,
                    late_flashes=self.view.late_flashes + (late_s > LATE_S * self.clock.speed),
                    dropped_frames=self.view.dropped_frames + dropped,
                )
            case Scored(usable=usable):
                self._scored_s = self.clock.now_s()
                self._usable.append(usable)
                if len(self._usable) >= RECENT_FLASHES // 3:
                    self.view = replace(self.view, usable=sum(self._usable) / len(self._usable))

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
from speller.live.run import Plan, Run
from speller.live.signal_monitor import REPORT_S, Monitor, SignalReport
from speller.system.notices import Notice

log = logging.getLogger(__name__)

LATE_S = 1 / 60
PAUSED = "Paused"
HALTED = "The flashing has been stopped"
STUCK_S = 5.0  # with no flash scored, beyond the pause before a trial
STEADY_S = 1.0  # of signal after a break, before flashing starts again
BATCH_S = 0.2  # samples that complete no epoch wait this long, since small chunks are dear
RECENT_FLASHES = 60
LEAST_USABLE = 0.5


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
        The number of trials that have ended with most of their flashes usable.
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
        self._own_flashes = acquisition.source.live and not acquisition.source.script
        self._end_s = math.inf
        self._monitor = Monitor(acquisition.info, self.run.conditioner.rate_hz)
        self._shown: queue.SimpleQueue[tuple[Stimulus, float, int]] = queue.SimpleQueue()
        self._usable: deque[bool] = deque(maxlen=RECENT_FLASHES)
        self._reported_s = self._waited_s = self._fed_s = 0.0
        self._scored_s = self._alive_s = self.clock.now_s()
        self._earlier_stalls, self._earlier_steps = (
            acquisition.stalls,
            len(acquisition.arrival.steps_s),
        )
        self._decided = 0
        self._calling = Notice(log, "The call has ended.")
        self.failure: Exception | None = None
        self._closing = False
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

    def keep_watch(self) -> None:
        """Tell the plan's watch how the person is served. Whoever shows the flashes calls this."""
        view, watch = self.view, self.run.plan.watch
        if not watch:
            return
        if view.finished:
            watch.end(self.failure)
            return
        if view.decided != self._decided:
            self._decided = view.decided
            watch.in_touch()
        unscored_s = self.clock.now_s() - self._scored_s
        if cause := view.waiting or self._signal_trouble(view):
            watch.trouble(cause)
        elif unscored_s > STUCK_S + (view.prompt.pause_s if view.prompt else 0):
            watch.trouble("The flashing is stuck", unscored_s / self.clock.speed)

    def run_headless(self) -> None:
        """Without a screen: report each flash at its deadline, until the task is finished."""
        last = None
        while not self.view.finished:
            stimulus = self.view.upcoming
            wait_s = 0.005
            if stimulus and stimulus is not last:
                wait_s = min(wait_s, (stimulus.due_s - self.clock.now_s()) / self.clock.speed)
                if wait_s <= 0:
                    self.shown(last := stimulus, self.clock.now_s())
            time.sleep(max(0, wait_s))
            self._say_call()
        self._say_call()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _say_call(self) -> None:
        self.keep_watch()
        call = self.run.plan.watch and self.run.plan.watch.call
        self._calling.set(call.words if call else "")

    def _dead_electrodes(self, view: View) -> str:
        dead = view.signal.dead_among(self.run.columns) if view.signal else []
        if not view.signal or 2 * len(dead) < len(self.run.columns):
            return ""
        cause = f"No signal comes from {len(dead)} of the electrodes: check the cap and its cable"
        return view.signal.unit_advice or cause

    def _signal_trouble(self, view: View) -> str:
        if dead := self._dead_electrodes(view):
            return dead
        if view.usable is not None and view.usable < LEAST_USABLE:
            return "The signal is too disturbed to read: check the electrodes"
        return self.run.plan.task.trouble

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
            prompt=trial.prompt if trial else self.view.prompt,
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
        if reason := held or self.acquisition.problem:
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
        match event:
            case Selected():
                self.selections.append(event)
                readable = self.view.usable is None or self.view.usable >= LEAST_USABLE
                served = readable and not self.run.plan.task.trouble
                self.view = replace(self.view, decided=self.view.decided + served)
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

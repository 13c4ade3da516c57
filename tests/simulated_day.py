"""A person, an amplifier, a screen and their faults, on one thread and a simulated clock.

The session, the engine, the learner, the files and the rule are the real ones. What a test may ask
is only what someone in the room would know: which call is sounding, and what has been written.
"""

import errno
import os
import threading
from dataclasses import replace
from types import SimpleNamespace

import numpy as np

from acquisition import Chunk
from acquisition.ring import RingBuffer
from acquisition.sources.simulated import SimulatedSource
from acquisition.timing.arrival import ArrivalCheck
from speller.calibration.self_training import learner_for
from speller.live.run import Plan
from speller.live.session import Session
from speller.people import saved_spelling
from speller.people.saved_spelling import SavedSpelling
from speller.safety.calls import HelpCall
from speller.safety.protocol import Report
from speller.safety.watch import CUT_OFF_S, STARTING_S, Watch
from speller.simulation.participant import Participant
from speller.system.background import Inline

LONGEST_TICK_S = 0.25
LIFE_S, RESTART_S = 7, 6  # of a speller that crashes soon after each start


class Workers(Inline):
    """Stands for the learning processes."""

    def __init__(self, day):
        self.day = day

    def another(self):
        return self

    def submit(self, job, *arguments):
        dead = self.day.fault == "dead learner"
        return super().submit(os.close, -1) if dead else super().submit(job, *arguments)


class Day(HelpCall):
    """Stands for the clock, the acquisition thread, the screen and the link to the watchdog."""

    speed, ended, stalls = 1.0, False, 0

    def __init__(self, monkeypatch, person, settings, model, seed, strength=1.5):
        self.rng, self.person = np.random.default_rng(seed), person
        self.settings, self.model = settings, model
        self.source = SimulatedSource(seed, strength=strength)
        self.source.clock, self.info, self.arrived = self, self.source.info, threading.Event()
        self.time_s = self.fault_s = self.started_s = self.step_s = 0.0
        self.fault, self.wishes, self.session = "", "", None
        self._watch, self._report, fsync = Watch(CUT_OFF_S, STARTING_S), Report(), os.fsync

        def maybe_full(file):
            if self.fault == "full disk":
                raise OSError(errno.ENOSPC, "No space left on device")
            fsync(file)

        monkeypatch.setattr(os, "fsync", maybe_full)
        monkeypatch.setattr("speller.live.session.time", SimpleNamespace(monotonic=self.now_s))
        self._monkeypatch = monkeypatch
        self.start()

    @property
    def sounding(self):
        return "HELP" if self._watch.helping else "PLEASE COME" if self._watch.cut_off else ""

    def wish(self, wishes):
        self.wishes, layout = wishes, saved_spelling.layout_for(self.person, self.settings.writing)
        self.participant = Participant(wishes, layout, self._see)

    def begin(self, fault):
        self.fault, self.fault_s = fault, self.time_s
        self.session.halted = fault == "escape"
        if fault == "clock step":
            self.step_s += self.rng.choice([-30, -0.5, 15])
        if fault == "keys with no Help":
            self._monkeypatch.setattr(saved_spelling, "with_help", lambda layout, _: layout)
            self.settings = replace(
                self.settings, writing=replace(self.settings.writing, layout="classic")
            )
            self.wishes = "{}" * 99
        if fault in ("one crash", "crash loop", "keys with no Help"):
            self._crash()

    def run(self, seconds, until=lambda: False):
        """Returns whether `until` has come true."""
        end_s = self.time_s + seconds
        while self.time_s < end_s and not until():
            self._tick()
        return bool(until())

    def start(self):
        def learner():
            learns = self.settings.writing.learn or not self.model
            return learner_for(self.model, self.info, Workers(self)) if learns else None

        self.task = SavedSpelling(self.person, self.settings, self.model, learner, help_call=self)
        plan = Plan(
            self.task,
            self.model,
            stimuli=self.settings.stimuli,
            watch=self,
            onlooker=lambda marker: self.participant.hear(marker),
        )
        self.ring, self._shown, self.started_s = RingBuffer(2**15, 10), None, self.time_s
        self.arrival, self.step_s = ArrivalCheck("Simulated", 256), 0.0
        self.session = Session(self, replace(plan, seed=int(self.rng.integers(2**31))))
        self.session.seen_s = self.time_s
        self.wish(self.wishes)

    # What the session asks of its acquisition thread, its clock and its link.

    @property
    def problem(self):
        lasted_s = self.time_s - self.fault_s
        stalls = {"no data": True, "stalls": lasted_s % 7 < 2, "one stall": lasted_s < 3}
        return "it has stopped sending" if stalls.get(self.fault) else ""

    @property
    def is_open(self):
        return self._watch.helping

    def set(self, is_open):
        self._watch.helping = is_open

    def now_s(self):
        return self.time_s

    def connected(self):
        return True

    def beat(self):
        pass

    def tell(self, **news):
        self._report = replace(self._report, **news)

    def _see(self, onset_s, attended):
        self.source.see(onset_s, attended and self.fault != "hidden")

    def _crash(self):
        """Nothing is closed: the system only lets go of the lock."""
        self._text, self.session, self.started_s = self.task.text, None, self.time_s
        self.task._held.close()

    def _tick(self):
        due = self.session and self.session.view.upcoming
        due = due if due is not self._shown and self.fault != "frozen screen" else None
        wait_s = due.due_s - self.time_s if due else LONGEST_TICK_S
        self.time_s += min(max(wait_s, 0.001), LONGEST_TICK_S)
        samples, stamps_s = self.source.until(self.time_s)
        if self.session:
            self._serve(samples, stamps_s, due)
        elif self.time_s > self.started_s + RESTART_S:
            self._watch.distrust_restart()
            self._report = Report()
            self.start()
            assert self.task.text == self._text
        self._watch.hear(self._report.proof, self._report.cause, self.time_s)

    def _serve(self, samples, stamps_s, due):
        session, fault = self.session, self.fault
        samples = samples * (1000 if fault == "noise" else 1)
        samples[:, : {"dead cap": 10, "half the cap": 5}.get(fault, 0)] = 0
        if len(stamps_s) and not self.problem:
            stamps_s = self.arrival.correct(stamps_s + self.step_s, self.time_s)
            self.ring.write(Chunk(samples, stamps_s))
        if due and due.due_s <= self.time_s + 1e-6 and not session.halted:
            session.shown(due, self.time_s)
            self._shown = due
        if fault != "hidden":
            session.seen_s = self.time_s
        if fault != "frozen thread":
            session.step()
        session.keep_watch()
        if fault == "crash loop" and self.time_s > self.started_s + LIFE_S:
            self._crash()

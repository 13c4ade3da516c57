"""Seeded days of random faults, each squeezed into minutes of simulated time.

The session, the engine, the voice and the files are the real ones. SPELLER_DAYS asks for more days.
"""

import errno
import os
import threading
from dataclasses import replace

import numpy as np
import pytest

from acquisition import Chunk
from acquisition.ring import RingBuffer
from acquisition.sources.simulated import SimulatedSource
from acquisition.timing.arrival import ArrivalCheck
from speller.audio.voice import Voice, VoiceSettings
from speller.engine.layout import load_layout
from speller.live.run import Plan
from speller.live.session import Session
from speller.live.watch import QUIET_S, Watch
from speller.people.saved_spelling import SavedSpelling
from speller.people.stored_call import StoredCall
from speller.people.text_store import TextStore
from speller.simulation.participant import Participant

DAYS = int(os.environ.get("SPELLER_DAYS", 11))
DAY_S, TICK_S, CUT_OFF_S = 240, 3 / 32, 30
NOTICED_S = 8  # the most that a fault takes to show
LONGEST_TRIAL_S = 42
WISHES = "we sat {Help}in the sun {Rest}{}and talked " * 9
CUTTING_OFF = ["no data", "dead cap", "noise", "stalls", "frozen thread", "frozen screen"]
FAULTS = [*CUTTING_OFF, "clock step", "full disk", "speech", "kill", "pause"]


class Day:
    """Stands for the acquisition thread, the clock and the screen, on one thread."""

    speed, ended, stalls = 1.0, False, 0

    def __init__(self, seed, person, model):
        self.rng, self.person, self.model = np.random.default_rng(seed), person, model
        self.source = SimulatedSource(seed, strength=1.5)
        self.source.clock, self.info, self.arrived = self, self.source.info, threading.Event()
        self.time_s = self.step_s = self.fault_s = self.served_s = 0.0
        self.answered_s, self.fault, self.voice = -np.inf, "", None
        self.start()

    def now_s(self):
        return self.time_s

    def connected(self):
        return True

    @property
    def problem(self):
        stalled = self.fault == "stalls" and (self.time_s - self.fault_s) % 5 < 2
        return "it has stopped sending" if stalled or self.fault == "no data" else ""

    def start(self):
        call, settings = StoredCall(self.person), self.person.settings()
        self.watch = Watch("a", call, CUT_OFF_S, now_s=self.now_s)
        task = SavedSpelling(self.person, settings, self.model, lambda: None, help_call=call)
        participant = Participant(WISHES, load_layout("writing"), self.source.see)
        plan = Plan(task, self.model, seed=0, watch=self.watch, sinks=[participant.hear])
        self.ring, self.step_s, self.shown = RingBuffer(2**15, 10), 0.0, None
        self.arrival = ArrivalCheck("Simulated", 256)
        self.session = Session(self, replace(plan, side_jobs={"Speech": self.speak}))

    def speak(self, selected):
        if self.fault == "speech":  # the tests have no speech server, so its process dies
            self.voice = self.voice or Voice(VoiceSettings())
            self.voice.say(selected.text)
            raise OSError("the loudspeaker has gone")

    def begin(self, fault):
        self.fault, self.fault_s = fault, self.time_s
        self.session.paused = fault == "pause"
        if fault == "clock step":
            self.step_s += self.rng.choice([-30, -0.5, 15])
        if fault == "kill":  # nothing is closed: the system only lets go of the lock
            text, calling = self.session.view.text, self.watch.help_call.is_open
            self.session.run.plan.task._held.close()
            self.start()
            assert (self.session.view.text, self.watch.help_call.is_open) == (text, calling)
            self.served_s = self.time_s

    def tick(self):
        self.time_s += TICK_S
        session, (samples, stamps_s) = self.session, self.source.until(self.time_s)
        if self.fault in ("dead cap", "noise"):
            samples = samples * 1000 if self.fault == "noise" else np.zeros_like(samples)
        if not self.problem:
            self.ring.write(
                Chunk(samples, self.arrival.correct(stamps_s + self.step_s, self.time_s))
            )
        due = session.view.upcoming
        if (
            due
            and due is not self.shown
            and due.due_s <= self.time_s
            and self.fault != "frozen screen"
        ):
            session.shown(due, self.time_s)
            self.shown = due
        if self.fault != "frozen thread":
            session.step()
        if session.selections and self.fault not in ("dead cap", "noise"):
            self.served_s = self.time_s
        session.selections.clear()
        session.keep_watch()
        if self.watch.call and self.rng.random() < TICK_S / 200:
            self.answered_s = self.time_s if self.watch.call.own else self.answered_s
            self.watch.answer()

    def check_the_rule(self):
        call, lasted_s = self.watch.call, self.time_s - self.fault_s
        cut_off = self.fault in CUTTING_OFF and lasted_s > CUT_OFF_S + 2 * NOTICED_S
        unserved = self.time_s - self.served_s > CUT_OFF_S + LONGEST_TRIAL_S
        if (cut_off or unserved) and self.time_s - self.answered_s > QUIET_S + NOTICED_S:
            assert call, f"silent at {self.time_s:.0f} s, with {self.fault!r} for {lasted_s:.0f} s"
        if call and call.own:
            assert self.time_s > CUT_OFF_S


@pytest.mark.parametrize("seed", range(DAYS))
def test_the_person_can_call_or_is_called_for_and_loses_no_text(
    returning, simulated, monkeypatch, seed
):
    day, fsync = Day(seed, returning, simulated.model), os.fsync

    def maybe_full(file):
        if day.fault == "full disk":
            raise OSError(errno.ENOSPC, "No space left on device")
        fsync(file)

    monkeypatch.setattr(os, "fsync", maybe_full)
    fault = FAULTS[seed % len(FAULTS)]  # so that a few days meet every kind
    while day.time_s < DAY_S:
        for kind, seconds in (("", day.rng.uniform(25, 45)), (fault, day.rng.choice([3, 20, 60]))):
            day.begin(kind)
            while day.time_s < day.fault_s + (60 if kind and day.fault_s < 46 else seconds):
                day.tick()
                day.check_the_rule()
        fault = day.rng.choice(FAULTS)
    day.begin("")
    text = day.session.view.text
    day.session.close()
    if day.voice:
        day.voice.close()
    assert TextStore(returning).load() == text != ""

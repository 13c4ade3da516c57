"""A process's end of the talk with the watchdog, on a thread of its own."""

import logging
import os
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import Any

import msgspec
import psutil

from speller.safety import protocol
from speller.safety.calls import Call, Cause, Ending, HelpCall
from speller.safety.protocol import (
    SILENT_S,
    TICK_S,
    Act,
    Address,
    Hello,
    Report,
    State,
    Terms,
    Verb,
)
from speller.safety.watch import STARTING_S
from speller.safety.watchdog import new_watch
from speller.system.notices import Notice

log = logging.getLogger(__name__)

QUIET_S = 300.0  # for someone who has answered to put things right, before it calls again
SETTING_UP_S = 900.0  # for a check of the fit, or a calibration
LOADING_S = 15.0  # for a new watchdog to answer
CLOSING_S = 25.0  # for one that has been ended to reach the contacts
NO_WATCHDOG = "The watchdog does not start, so a call is only shown here. Restart the computer."


def given_address() -> Address | None:
    """That of the watchdog which has started this process, if one has."""
    return Address.parse(os.environ.get(protocol.ADDRESS_VARIABLE, ""))


def given_amplifier() -> str:
    """`Terms.amplifier` of the speller that this one replaces, or ""."""
    return os.environ.get(protocol.AMPLIFIER_VARIABLE, "") if given_address() else ""


class Link(HelpCall):
    """Shows the watchdog's `state`, and passes on what the person and the carer do.

    An act changes `state` at once. Any thread may use it, and only `withdraw` and `close` wait.
    """

    def __init__(self, state: State, address: Address | None) -> None:
        self.state = state
        self.heard_s = 0.0
        self._address = address
        self._acts: list[tuple[int, Act]] = []
        self._number = time.monotonic_ns()  # higher than that of any earlier link of this process
        self._lock = threading.Lock()
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._talk, name="watchdog link", daemon=True)

    @property
    def call(self) -> Call | None:
        return self.state.terms.call(self.state.watch)

    @property
    def shown_call(self) -> Call | None:
        """The urgent `call`, or else the chime."""
        return self.call or self.state.terms.chime(self.state.watch)

    @property
    def is_chiming(self) -> bool:
        return self.state.watch.chiming

    @property
    def is_open(self) -> bool:
        return self.state.watch.helping

    @property
    def is_on(self) -> bool:
        """True from the start of a real person's spelling until the watch is ended."""
        return self._thread.is_alive() and not (self.state.terms.demo or self.state.watch.ended)

    @property
    def excused_s(self) -> float:
        """How much longer a carer's excuse lasts, or 0 if there is none."""
        watch = self.state.watch
        left_s = watch.deadline_s - time.monotonic()
        return left_s if self.is_on and left_s > watch.patience_s + 2 * STARTING_S else 0.0

    def start(self) -> None:
        if not self._thread.ident:
            self._thread.start()

    def set(self, is_open: bool) -> None:
        self._do(Act(Verb.OPEN_HELP if is_open else Verb.CLOSE_HELP, Ending.PERSON))

    def chime(self, on: bool) -> None:
        self._do(Act(Verb.OPEN_CHIME if on else Verb.CLOSE_CHIME, Ending.PERSON))

    def answer(self) -> None:
        """A carer answers the call that is shown, and any chime. PLEASE COME waits `QUIET_S`."""
        if self.is_chiming:
            self._do(Act(Verb.CLOSE_CHIME, Ending.CARER))
        if self.is_open:
            self._do(Act(Verb.CLOSE_HELP, Ending.CARER))
        elif self.state.watch.cut_off:
            self.excuse(QUIET_S)

    def excuse(self, seconds: float) -> None:
        self._do(Act(Verb.EXCUSE, Ending.CARER, seconds))

    def end(self, by: Ending) -> None:
        """End the watch. A call for help stays open, unless it is a carer who ends it."""
        if by is Ending.CARER and self.is_open:
            self._do(Act(Verb.CLOSE_HELP, by))
        if not self.state.watch.ended:
            self._do(Act(Verb.END, by))

    def close(self) -> None:
        """Stop talking. The watch itself goes on."""
        self._closing.set()
        if self._thread.is_alive():
            self._thread.join()

    def _do(self, act: Act) -> None:
        with self._lock:
            self._number += 1
            self._acts.append((self._number, act))
            act.apply(self.state.watch, time.monotonic())

    def _hello(self, key: str) -> Hello:
        return Hello(key, os.getpid(), tuple(self._acts))

    def _talk(self) -> None:
        with protocol.open_socket() as own:
            while True:
                is_last, address, listens = self._closing.is_set(), self._address, False
                if address:
                    listens = protocol.send(own, self._hello(address.key), address.place)
                if is_last:
                    return
                self._closing.wait(TICK_S)
                for state, _ in protocol.receive(own, State, 0):
                    self._take(state)
                self._check(listens)

    def _take(self, state: State) -> None:
        with self._lock:
            self.heard_s = time.monotonic()
            self._acts = [(number, act) for number, act in self._acts if number > state.confirmed]
            self.state = replace(state, watch=self.state.watch) if self._acts else state

    def _check(self, listens: bool) -> None:
        """After each round. `listens` is false if there is certainly no watchdog."""


class SpellerLink(Link):
    """Also gives the watchdog its proof, and starts a watchdog whenever none answers.

    Attributes
    ----------
    terms
        The latest. They may be replaced for another run.
    """

    def __init__(self, terms: Terms, starter: Address | None = None) -> None:
        """`starter` is the watchdog that has started this speller, if one has."""
        self._was_started = starter is not None
        address = starter or Address.stored_in(Path(terms.folder))
        super().__init__(State(0, terms, new_watch(terms)), address)
        self.terms = terms
        self._report = Report()
        self._tried = {address}
        self._is_the_starter = True
        self._process: subprocess.Popen[bytes] | None = None
        self._started_s = time.monotonic()
        self._notice = Notice(log, "The watchdog works again.")
        self._sound_notice = Notice(log, "The alarm can be heard again.")
        self._phone_notice = Notice(log, "The contacts can be reached again.")
        self._call_notice = Notice(log, "The call has ended.")

    @property
    def is_alone(self) -> bool:
        """Whether no watchdog can be started, so that nothing but the window shows a call."""
        return bool(self._notice.text)

    def tell(self, **news: Any) -> None:
        """Change fields of the `Report`."""
        with self._lock:
            self._report = replace(self._report, **news)

    def beat(self) -> None:
        """Tell that the window's thread, or the headless run, has not frozen."""
        self.tell(time_s=time.monotonic())

    def expect_a_run(self) -> None:
        """A carer is starting one, which replaces any excuse and any end of the watch."""
        self.tell(cause=None, detail="", may_restart=True)
        self.state.watch.cut_off_s = self.terms.cut_off_s
        self.excuse(self.state.watch.patience_s + STARTING_S)

    def fail(self, error: Exception, cause: Cause = Cause.FAILED) -> None:
        self.tell(cause=cause, detail=str(error)[:500])

    def end_on_signal(self) -> None:
        """Control-C or SIGTERM ends the watch, unless it was the watchdog that started us."""
        if not self._was_started:
            self.end(Ending.SIGNAL)

    def withdraw(self) -> None:
        """Spelling will not start. That ends the watch only if it began with this link."""
        limit_s = time.monotonic() + SILENT_S
        while self._thread.is_alive() and not self.heard_s and time.monotonic() < limit_s:
            time.sleep(TICK_S / 4)
        if self._is_the_starter and not (self.terms.restart or self._report.proof.trial_s):
            self.end(Ending.COMMAND)

    def close(self) -> None:
        if self._closing.is_set():
            return
        self._wait_for_the_acts()
        self.tell(closed=True)
        super().close()
        self._warn()
        for notice in (self._notice, self._sound_notice, self._phone_notice):
            notice.withdraw()
        if self._process and self.state.watch.ended and not self._must_go_on():
            with suppress(subprocess.TimeoutExpired):
                self._process.wait(CLOSING_S)

    def _wait_for_the_acts(self) -> None:
        limit_s = time.monotonic() + LOADING_S
        while self._acts and self._thread.is_alive() and time.monotonic() < limit_s:
            time.sleep(TICK_S / 4)

    def _warn(self) -> None:
        state, call = self.state, self.shown_call
        sound = state.sound_problem and f"The alarm cannot be heard. {state.sound_problem}"
        self._sound_notice.set(sound)
        self._phone_notice.set(state.phone_problem)
        if self.terms.headless:
            delivery = state.delivery.of_the_call(self.terms.language)
            self._call_notice.set(f"{call.words} {delivery}".strip() if call else "")

    def _must_go_on(self) -> bool:
        return self.is_open and not (self.terms.headless or self.terms.demo)

    def _hello(self, key: str) -> Hello:
        return replace(super()._hello(key), terms=self.terms, report=self._report)

    def _take(self, state: State) -> None:
        if not self.heard_s:
            self._is_the_starter = self._process is not None
        super()._take(state)

    def _check(self, listens: bool) -> None:
        now_s, watch = time.monotonic(), self.state.watch
        self._warn()
        if self.heard_s > self._started_s and listens and now_s - self.heard_s < SILENT_S:
            self._notice.set("")
            return
        with self._lock:  # so that the window can show a call, and a new watchdog takes it over
            watch.hear(self._report.proof, self._report.cause, now_s)
        if watch.ended and not (self._acts or self._must_go_on()):
            return
        waited_s = now_s - self._started_s
        if self.heard_s > self._started_s:
            self._replace_the_watchdog(frozen=listens and now_s - self.heard_s < 2 * SILENT_S)
        elif not self._process:
            if not listens or waited_s > SILENT_S:
                self._replace_the_watchdog(frozen=False)
        elif waited_s > (LOADING_S if self._process.poll() is None else 1):
            self._notice.set(NO_WATCHDOG)
            self._process.kill()
            self._replace_the_watchdog(frozen=False)

    def _replace_the_watchdog(self, *, frozen: bool) -> None:
        if frozen:
            with suppress(psutil.Error):
                psutil.Process(self.state.pid).kill()
        self._started_s = time.monotonic()
        if (stored := Address.stored_in(Path(self.terms.folder))) and stored not in self._tried:
            self._address, self._process = stored, None  # another speller has started it
            self._tried.add(stored)
            return
        self._tried.add(address := Address.new())
        self._address = address
        first = State(os.getpid(), self.terms, self.state.watch)
        command, null = [sys.executable, "-m", "speller.safety.watchdog"], subprocess.DEVNULL
        try:
            self._process = subprocess.Popen(
                command, stdin=subprocess.PIPE, stdout=null, stderr=null
            )
        except OSError:
            self._notice.set(NO_WATCHDOG)
            return
        message = msgspec.msgpack.encode((self._address, first))
        threading.Thread(target=self._process.communicate, args=(message,), daemon=True).start()

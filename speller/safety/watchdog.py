"""The process that keeps the watch over one person. It outlives the speller.

`spell --restart` is this process itself. Every other speller starts it, with its first `State`.
"""

import logging
import os
import secrets
import signal
import sys
import threading
import time
from contextlib import closing, suppress
from dataclasses import replace
from pathlib import Path

import msgspec

from speller.safety import protocol
from speller.safety.call_log import CallLog, help_is_stored
from speller.safety.calls import Call, Cause, Ending
from speller.safety.courier import Courier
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
from speller.safety.restarts import KeptProcess
from speller.safety.sending import Kind
from speller.safety.sounding import Sounding
from speller.safety.watch import STARTING_S, Watch
from speller.system.notices import Notice

log = logging.getLogger(__name__)

FROZEN_S = 15.0  # after which a silent speller is killed, to restart it or for a carer who has come
CALL_WINDOW = (sys.executable, "-m", "speller.ui.calls.call_window")
_OUTLAST_THE_SPELLER = (Cause.NO_MODEL, Cause.FAILED)  # it has named them, and then quit


def new_watch(terms: Terms) -> Watch:
    helping = help_is_stored(Path(terms.folder))
    return Watch(terms.cut_off_s, time.monotonic() + STARTING_S, helping, cause=Cause.STARTING)


def ignore_signals(*names: str) -> None:
    """Those of the terminal, which are meant for the speller."""
    for name in names:
        if hasattr(signal, name):  # a handler is not inherited, as SIG_IGN would be
            signal.signal(getattr(signal, name), lambda *_: None)


class Watchdog:
    """`run` returns when the watch has been ended and no call is open. It must then be closed."""

    def __init__(self, address: Address, terms: Terms, watch: Watch) -> None:
        self.speller = KeptProcess(address, FROZEN_S)
        self._address, self._terms, self._watch = address, terms, watch
        self._folder = Path(terms.folder)
        self._socket = protocol.open_socket(address)
        self._window = KeptProcess(address, SILENT_S)
        self._log = CallLog(self._folder)
        self._courier = Courier(terms, self._log.note)
        self._sounding: Sounding | None = None
        self._notice = Notice(log, "The call has ended.")
        self._report = Report(proof=watch.proof)
        self._confirmed: dict[int, int] = {}
        self._call: Call | None = None
        self._chime: Call | None = None
        self._ending = Ending.PROOF
        self._ended_by: Ending | None = None
        self._replaced = False
        self._quit_s: float | None = None
        self._has_asked_to_quit = False
        threading.Thread(target=self._hold_the_folder, daemon=True).start()

    @property
    def has_quit(self) -> bool:
        return self._quit_s is not None

    def run(self) -> None:
        looked_s = deaf_until_s = time.monotonic()
        least_s = looked_s + 1  # to take the last acts of a watch that ended while we were loading
        while looked_s < least_s or not self._is_done():
            hellos = protocol.receive(self._socket, Hello, TICK_S)
            hellos = [(hello, sender) for hello, sender in hellos if self._has_the_key(hello)]
            if (now_s := time.monotonic()) - looked_s > SILENT_S:
                deaf_until_s = now_s + 1  # we were frozen ourselves, so the news is old
            looked_s = now_s
            for hello, _ in hellos:
                self._hear(hello, now_s)
            if self._quit_s:
                self._make_the_speller_quit(now_s - self._quit_s, now_s)
            if now_s >= deaf_until_s:
                self._look(now_s)
            for hello, sender in hellos:
                protocol.send(self._socket, self._state_for(hello.pid), sender)

    def quit(self, *signal_and_frame: object) -> None:
        """End the watch, and the speller that was started here."""
        self._quit_s = self._quit_s or time.monotonic()

    def close(self) -> None:
        """Fall silent, and give the contacts what is still owed to them."""
        self._socket.close()
        self._window.dismiss()
        if self._sounding:
            self._sounding.close()
        with suppress(OSError):
            if Address.stored_in(self._folder) == self._address:
                (self._folder / protocol.ADDRESS_FILE).unlink()
        self._courier.close()
        self._log.close()

    def _has_the_key(self, hello: Hello) -> bool:
        return secrets.compare_digest(hello.key.encode(), self._address.key.encode())

    def _hear(self, hello: Hello, now_s: float) -> None:
        if not hello.terms:
            self._window.heard_s = now_s
        elif self._is_the_speller(hello):
            self._terms, self._report = hello.terms, hello.report
            self._courier.terms, self._watch.cut_off_s = hello.terms, hello.terms.cut_off_s
            self.speller.heard_s = hello.report.time_s or now_s
            self._watch.hear(hello.report.proof, hello.report.cause, now_s)
            if hello.report.closed:
                self.speller.forget()
        for number, act in hello.acts:
            if number > self._confirmed.get(hello.pid, 0):
                self._confirmed[hello.pid] = number
                self._take(act, now_s)
                if not hello.terms:  # or it would keep the screen, and its lock on the text
                    self.speller.kill_if_frozen(now_s)

    def _is_the_speller(self, hello: Hello) -> bool:
        """Of two that are alive, it is the one whose trial began last."""
        if hello.pid != self.speller.pid:
            is_later = hello.report.proof.trial_s > self._report.proof.trial_s
            if self.speller.heard_s and self.speller.is_alive and not is_later:
                return False
            if self.speller.heard_s:
                self._watch.distrust_restart()
            self.speller.adopt(hello.pid)
        return True

    def _take(self, act: Act, now_s: float) -> None:
        act.apply(self._watch, now_s)
        self._ending = act.by
        if act.verb is Verb.END:
            self._ended_by = act.by
            self._log.note(f"The watch is ended. {act.by}")
        elif act.verb is Verb.EXCUSE and act.seconds > self._watch.patience_s + 2 * STARTING_S:
            self._log.note(f"A carer has turned PLEASE COME off for {act.seconds / 60:g} minutes.")

    def _look(self, now_s: float) -> None:
        terms, report, watch = self._terms, self._report, self._watch
        answers = now_s - self.speller.heard_s < SILENT_S and self.speller.is_alive
        is_loading = not self.speller.heard_s and (
            self.speller.is_alive or not self.speller.has_run
        )
        known = answers or is_loading or watch.cause in _OUTLAST_THE_SPELLER
        watch.hear(report.proof, None if known else Cause.CRASHED, now_s)
        ending, self._ending = self._ending, Ending.PROOF
        self._announce(terms.call(watch), ending)
        self._announce_chime(terms.chime(watch), ending)
        works = answers and not (report.cause or watch.ended)
        self._courier.follow(self._call, ending, works=works)
        self._courier.follow(self._chime, ending, Kind.CHIME, works=works)
        call = self._call or self._chime
        self._courier.beats = not (watch.ended and self._ended_by is not Ending.SIGNAL)
        self._notice.set(call.words if call and not answers else "")  # or the speller says it
        if not terms.headless:
            self._sounding = self._sounding or Sounding(insists=not terms.demo)
            self._sounding.follow(call, now_s)
            has_lost_its_switch = terms.switch and not (answers or is_loading or watch.ended)
            if has_lost_its_switch or (call and not (answers and report.time_s)):
                self._window.keep(CALL_WINDOW, now_s)
            else:
                self._window.dismiss()
        if terms.restart and report.may_restart and not watch.ended:
            is_first = not self.speller.has_run
            amplifier = {protocol.AMPLIFIER_VARIABLE: terms.amplifier}
            if self.speller.keep(terms.restart, now_s, **amplifier) and not is_first:
                watch.distrust_restart()
                log.warning("The speller has stopped, and is started again.")
                self._log.note(f"The speller has stopped, and is started again. {report.detail}")

    def _make_the_speller_quit(self, waited_s: float, now_s: float) -> None:
        if not self._watch.ended:
            self._take(Act(Verb.END, Ending.SIGNAL), now_s)
        if waited_s > 2 * FROZEN_S:
            self.speller.kill()
        elif waited_s > 1 and not self._has_asked_to_quit:  # Control-C may have reached it too
            self._has_asked_to_quit = True
            self.speller.terminate()

    def _announce_chime(self, chime: Call | None, ending: Ending) -> None:
        before, self._chime = self._chime, chime
        if chime and not before:
            self._log.note(f"Chime: {replace(chime, language='en').words}")
        elif before and not chime:
            self._log.note(f"The chime has ended. {ending}")

    def _announce(self, call: Call | None, ending: Ending) -> None:
        """Tell the log of a call that has begun or ended."""
        before, self._call = self._call, call
        if (before and before.own) != (call and call.own):
            if before and not (before.own and call):
                self._log.note(f"{replace(before, language='en').title} has ended. {ending}")
            if call:
                english = replace(call, language="en")
                self._log.note(f"{english.title}: {english.words} {self._report.detail * call.own}")
            self._log.store_help(self._watch.helping)

    def _state_for(self, pid: int) -> State:
        return State(
            os.getpid(),
            self._terms,
            self._watch,
            self._confirmed.get(pid, 0),
            self._courier.delivery,
            self._sounding.problem if self._sounding else "",
            self._courier.problem,
        )

    def _is_done(self) -> bool:
        terms = self._terms
        if self._watch.ended:
            falls_silent = not self._call or terms.headless or terms.demo or self._quit_s
            return bool(falls_silent) and not self.speller.is_our_child
        if self.speller.is_alive or not self.speller.has_run:
            return self._replaced
        calls_nobody = terms.headless and not (terms.restart or self._courier.can_call)
        return self._replaced or terms.demo or calls_nobody

    def _hold_the_folder(self) -> None:
        """Let later spellers find us, and give way if one has started another watchdog."""
        self._address.store_in(self._folder)
        ours = Address.stored_in(self._folder)  # an older one's, if it could not be written
        while Address.stored_in(self._folder) in (ours, None):
            time.sleep(1)
        self._replaced = True


def watch_in_this_process(terms: Terms) -> int | None:
    """Start the speller, and keep the watch. Returns its exit status, or None after a signal."""
    ignore_signals("SIGHUP", "SIGTSTP")
    with closing(Watchdog(Address.new(), terms, new_watch(terms))) as watchdog:
        stops = (signal.SIGINT, signal.SIGTERM)
        handlers = [signal.signal(stop, watchdog.quit) for stop in stops]
        watchdog.run()
        for stop, handler in zip(stops, handlers, strict=True):
            signal.signal(stop, handler)
    return None if watchdog.has_quit else max(0, watchdog.speller.status)


def main() -> None:
    ignore_signals("SIGINT", "SIGHUP", "SIGTSTP")
    signal.signal(signal.SIGTERM, signal.default_int_handler)
    address, first = msgspec.msgpack.decode(sys.stdin.buffer.read(), type=tuple[Address, State])
    with closing(Watchdog(address, first.terms, first.watch)) as watchdog:
        watchdog.speller.adopt(first.pid)
        watchdog.speller.heard_s, watchdog.speller.has_run = time.monotonic(), True
        with suppress(KeyboardInterrupt):
            watchdog.run()


if __name__ == "__main__":
    main()

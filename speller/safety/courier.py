"""Takes calls, messages and heartbeats to the contacts, and tries again until they arrive.

The public ntfy server takes 250 messages a day from one computer. Heartbeats use at most 96 of
them, and a call that stays open all day 53 for each contact.
"""

import threading
import time
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from functools import partial
from pathlib import Path

from speller.errors import SpellerError
from speller.languages import translate
from speller.safety.calls import Call, Ending
from speller.safety.contacts import Contact, Contacts
from speller.safety.outbox import Letter, Outbox
from speller.safety.protocol import Delivery, Terms
from speller.safety.sending import Kind, Note, send

ROUND_S = 0.25
FIRST_RETRY_S, LONGEST_RETRY_S = 2.0, 20.0
FIRST_REPEAT_S, LONGEST_REPEAT_S = 60.0, 1800.0  # of an open call; each gap is twice the last
CHIME_WAIT_S = 60.0  # for someone to come, before the contacts are told, once
BEAT_MINUTES, GRACE_MINUTES = 15, 5
SHOWN_S = 30.0  # for which a message counts as just sent
CLOSING_S = 20.0


@dataclass(eq=False)
class _Episode:
    """One call, from its start until every contact who takes calls has had the all-clear.

    `times_s` has an entry for each contact to whom it has been due, with the times of its delivery.
    """

    call: Call
    began: str = field(default_factory=lambda: f"{datetime.now():%H:%M}")
    began_s: float = field(default_factory=lambda: time.monotonic())
    ending: Ending | None = None
    is_put_right: bool = False
    times_s: dict[str, list[float]] = field(default_factory=lambda: defaultdict(list))
    cleared: set[str] = field(default_factory=set)

    def is_due(self, label: str) -> bool:
        if self.call.is_chime:
            is_late = time.monotonic() > self.began_s + CHIME_WAIT_S
            return is_late and not self.times_s[label]
        times_s = self.times_s[label]
        gap_s = min(FIRST_REPEAT_S * 2 ** min(len(times_s) - 1, 9), LONGEST_REPEAT_S)
        return not times_s or time.monotonic() > times_s[-1] + gap_s


@dataclass(frozen=True)
class _Errand:
    """`what` names it in the log. `subject` tells it from the errands before it in its lane."""

    what: str
    subject: object
    note: Note
    done: Callable[[], object]


class _Lane:
    """Runs one errand at a time. One that has failed waits longer each time."""

    def __init__(self, log: Callable[[str], None]) -> None:
        self.failure = ""
        self._log = log
        self._subject: object = None
        self._retry_s = self._wait_s = 0.0
        self._thread = threading.Thread()

    @property
    def is_busy(self) -> bool:
        return self._thread.is_alive()

    def run(self, errand: _Errand) -> None:
        if errand.subject != self._subject:
            self._subject, self.failure, self._retry_s, self._wait_s = errand.subject, "", 0, 0
        if time.monotonic() >= self._retry_s:
            self._thread = threading.Thread(target=self._try, args=(errand,), daemon=True)
            self._thread.start()

    def _try(self, errand: _Errand) -> None:
        if not (failure := send(errand.note)):
            try:
                errand.done()
            except OSError as error:
                failure = f"it cannot be marked as sent ({error.strerror})"
                self._wait_s = self._retry_s = float("inf")  # or it would be sent again and again
        if failure and not self.failure:
            self._log(f"{errand.what} is not delivered: {failure}.")
        elif not failure and (self.failure or errand.note.kind is not Kind.HEARTBEAT):
            self._log(f"{errand.what} is delivered.")
        self.failure = failure
        self._wait_s = min(2 * self._wait_s or FIRST_RETRY_S, LONGEST_RETRY_S) if failure else 0
        self._retry_s = max(self._retry_s, time.monotonic() + self._wait_s)


class Courier:
    """Works on threads of its own. Each contact has a lane for each kind, so none holds up another.

    Attributes
    ----------
    delivery
        What the person is shown.
    beats
        Whether heartbeats go out. Setting it to false withdraws them.
    problem
        What the carer is warned of, or "".
    """

    def __init__(self, terms: Terms, log: Callable[[str], None]) -> None:
        self.terms = terms
        self.delivery = Delivery()
        self.problem = ""
        self.beats = True
        self._store, self._outbox = Contacts(Path(terms.folder)), Outbox(Path(terms.folder))
        self._contacts: tuple[Contact, ...] | None = None
        self._letters: dict[Path, Letter] = {}
        self._lanes: dict[tuple[str, Kind], _Lane] = defaultdict(partial(_Lane, log))
        self._episodes: dict[Kind, _Episode] = {}
        self._sent_s: dict[str, float] = {}
        self._beating: set[Contact] = set()
        self._beats_s: dict[Contact, float] = {}
        self._closing = threading.Event()
        self._thread = threading.Thread(target=self._work, daemon=True)
        self._thread.start()

    @property
    def can_call(self) -> bool:
        return self._contacts is None or any(c.calls or c.heartbeat for c in self._contacts)

    def follow(
        self, call: Call | None, ending: Ending, kind: Kind = Kind.CALL, *, works: bool = True
    ) -> None:
        """Take the open call of that kind. If there is none, `ending` has ended the last.

        `works` is false while something is known to keep the person from choosing Help.
        """
        episode = self._episodes.get(kind)
        if call and episode and not episode.ending and episode.call.own == call.own:
            episode.call = call
        elif call:
            self._episodes = {**self._episodes, kind: _Episode(call)}
        elif episode and not episode.ending:
            episode.is_put_right = ending is Ending.PROOF if episode.call.own else works
            episode.ending = ending

    def close(self) -> None:
        """Try for a little longer. An all-clear that is still owed then waits in the outbox."""
        self._closing.set()
        self._thread.join(CLOSING_S)
        if (episode := self._episodes.get(Kind.CALL)) and episode.ending:
            for label in set(episode.times_s) - episode.cleared:
                with suppress(SpellerError):
                    self._outbox.post(label, *self._all_clear(episode))

    def _work(self) -> None:
        while not self._closing.is_set():
            self._round()
            self._closing.wait(ROUND_S)
        while self._round():
            time.sleep(ROUND_S / 5)

    def _round(self) -> bool:
        """Start whatever is due. Returns whether anything is under way."""
        idle = {key for key, lane in self._lanes.items() if not lane.is_busy}
        busy = set(self._lanes) - idle  # before the files are read, or a letter could go twice
        unread = self._read_files()
        failing = []
        for label, kind, errand in self._errands():
            lane = self._lanes[label, kind]
            if (label, kind) not in busy:
                lane.run(errand)
            if lane.failure and kind is Kind.HEARTBEAT:
                failing.append(f"{errand.what} is not delivered: {lane.failure}.")
        self.delivery, self.problem = self._delivery(), unread or " ".join(failing)
        return bool(busy) or any(lane.is_busy for lane in self._lanes.values())

    def _read_files(self) -> str:
        """Returns what is wrong, or "". The contacts that were read last then still hold."""
        try:
            if self._store.path.exists() or self._contacts is None:
                self._contacts = self._store.load()
            self._letters = self._outbox.waiting()
        except (SpellerError, OSError) as error:
            self._contacts = self._contacts or ()
            return f"The contacts cannot be read: {error}"
        return ""

    def _errands(self) -> Iterator[tuple[str, Kind, _Errand]]:
        contacts = self._contacts or ()
        for contact in contacts:
            for kind, episode in self._episodes.items():
                if errand := contact.calls and self._call_errand(contact, kind, episode):
                    yield contact.label, kind, errand
            if errand := self._message_errand(contact):
                yield contact.label, Kind.MESSAGE, errand
        wanted = {contact for contact in contacts if contact.heartbeat}
        for contact in self._beating | wanted:
            if errand := self._heartbeat_errand(contact, wanted):
                yield contact.label, Kind.HEARTBEAT, errand

    def _call_errand(self, contact: Contact, kind: Kind, episode: _Episode) -> _Errand | None:
        label = contact.label
        if not episode.ending and episode.is_due(label):
            call = episode.call
            since = translate("Since {time}.", call.language, time=episode.began)
            note = Note(contact.url, kind, f"{call.title}: {call.name}", f"{call.words} {since}")
            times_s = episode.times_s[label]
            return _Errand(
                f"The {kind.name.lower()} to {label}",
                episode,
                note,
                lambda: times_s.append(time.monotonic()),
            )
        if episode.ending and label in set(episode.times_s) - episode.cleared:
            gentle = kind if kind is Kind.CHIME else Kind.MESSAGE
            note = Note(contact.url, gentle, *self._all_clear(episode))
            done = partial(episode.cleared.add, label)
            return _Errand(f"The all-clear to {label}", (episode, episode.ending), note, done)
        return None

    def _all_clear(self, episode: _Episode) -> tuple[str, str]:
        name, language = self.terms.name, self.terms.language
        over = translate(
            "The call for {name} at {time} has ended.", language, name=name, time=episode.began
        )
        body = f"{over} {translate(str(episode.ending), language)}"
        if not episode.is_put_right:
            still = translate("{name} cannot call for help.", language, name=name)
            return f"{translate('Not yet put right', language)}: {name}", f"{body} {still}"
        return f"{translate('All clear', language)}: {name}", body

    def _message_errand(self, contact: Contact) -> _Errand | None:
        def done(path: Path) -> None:
            self._sent_s[contact.label] = time.monotonic()
            path.unlink(missing_ok=True)

        for path, letter in self._letters.items():
            if letter.label == contact.label:
                note = Note(contact.url, Kind.MESSAGE, letter.title, letter.body)
                return _Errand(f"A message to {contact.label}", path, note, partial(done, path))
        return None

    def _heartbeat_errand(self, contact: Contact, wanted: set[Contact]) -> _Errand | None:
        """A file keeps the time of the last beat, so restarts do not use up the day's share."""
        stamp = self._store.path.with_name(f"heartbeat-{contact.label.encode().hex()}")
        what = f"The heartbeat for {contact.label}"

        def beaten() -> None:
            self._beats_s[contact] = time.time()
            with suppress(OSError):
                stamp.touch(0o600)

        def withdrawn() -> None:
            self._beating.discard(contact)
            self._beats_s.pop(contact, None)
            stamp.unlink(missing_ok=True)

        if not self.beats or contact not in wanted:
            note = Note(contact.url, Kind.NO_HEARTBEAT)
            errand = _Errand(f"The end of the heartbeat for {contact.label}", note, note, withdrawn)
            return errand if contact in self._beating else None
        self._beating.add(contact)
        with suppress(OSError):
            self._beats_s.setdefault(contact, stamp.stat().st_mtime)
        minutes = BEAT_MINUTES * len(wanted)
        if 0 <= time.time() - self._beats_s.get(contact, 0) < 60 * minutes:
            return None
        name, language = self.terms.name, self.terms.language
        body = translate(
            "The computer of {name} has gone silent. Check its power and its network.",
            language,
            name=name,
        )
        title = f"{translate('PLEASE COME', language)}: {name}"
        note = Note(contact.url, Kind.HEARTBEAT, title, body, minutes + GRACE_MINUTES)
        return _Errand(what, note, note, beaten)

    def _delivery(self) -> Delivery:
        episodes = (self._episodes.get(kind) for kind in (Kind.CALL, Kind.CHIME))
        episode = next((each for each in episodes if each and not each.ending), None)
        contacts, now_s = self._contacts or (), time.monotonic()
        called = [c.label for c in contacts if c.calls and episode and c.label in episode.times_s]
        reached = tuple(label for label in called if episode and episode.times_s.get(label))
        addressed = {letter.label for letter in self._letters.values()}
        return Delivery(
            reached,
            tuple(label for label in called if label not in reached),
            tuple(c.label for c in contacts if c.label in addressed),
            tuple(
                label for label, sent_s in self._sent_s.copy().items() if now_s < sent_s + SHOWN_S
            ),
        )

"""What the watchdog and the other processes tell each other, in datagrams within this computer.

A datagram never waits, so no process is held up by one that is frozen. Each message is whole in
itself, and is repeated ten times a second, so none needs to arrive.
"""

import secrets
import select
import socket
import sys
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, auto
from pathlib import Path
from typing import Any, Self, TypeVar

import msgspec

from speller.errors import SpellerError
from speller.languages import translate
from speller.safety.calls import Call, Cause, Ending
from speller.safety.watch import Proof, Watch
from speller.system.files import write_file

TICK_S = 0.1
SILENT_S = 3.0  # after which a process counts as dead or frozen
ADDRESS_VARIABLE = "SPELLER_WATCHDOG"  # is set for the processes that the watchdog starts
AMPLIFIER_VARIABLE = "SPELLER_AMPLIFIER"  # has `Terms.amplifier` for a speller that it starts
ADDRESS_FILE = ".watched"

Message = TypeVar("Message")


@dataclass(frozen=True)
class Terms:
    """Whom to watch over, and how.

    Attributes
    ----------
    folder
        The person's, with their contacts and their log.
    restart
        The command that starts the speller again, if any should.
    headless
        With no alarm and no window, calls reach only standard error and the contacts.
    demo
        There is no PLEASE COME, and the watch ends with the speller, however that ends.
    amplifier
        The set-up in use, as JSON. A restarted speller takes it in place of its command's.
    switch
        The key or the mouse button that is the person's.
    """

    name: str
    folder: str
    language: str
    cut_off_s: float
    restart: tuple[str, ...] = ()
    headless: bool = False
    demo: bool = False
    amplifier: str = ""
    switch: str = ""

    def call(self, watch: Watch) -> Call | None:
        if watch.helping:
            return Call(self.name, self.language)
        cut_off = watch.cut_off and not self.demo
        return Call(self.name, self.language, watch.cause) if cut_off else None

    def chime(self, watch: Watch) -> Call | None:
        return Call(self.name, self.language, is_chime=True) if watch.chiming else None


@dataclass(frozen=True)
class Report:
    """The speller's latest, as of `time_s`, which is 0 until its window or its run has started.

    `detail` is an error's own message, for the log. `may_restart` is false while a carer keeps the
    flashing stopped. `closed` is true in the last one: the process may live on, as another program.
    """

    time_s: float = 0.0
    proof: Proof = field(default_factory=Proof)
    cause: Cause | None = None
    detail: str = ""
    may_restart: bool = True
    closed: bool = False


class Verb(Enum):
    OPEN_HELP = auto()
    CLOSE_HELP = auto()
    OPEN_CHIME = auto()
    CLOSE_CHIME = auto()
    EXCUSE = auto()
    END = auto()


@dataclass(frozen=True)
class Act:
    """What the person or a carer has done. Doing it twice is the same as once."""

    verb: Verb
    by: Ending
    seconds: float = 0.0

    def apply(self, watch: Watch, now_s: float) -> None:
        if self.verb in (Verb.OPEN_HELP, Verb.CLOSE_HELP):
            watch.helping = self.verb is Verb.OPEN_HELP
        elif self.verb in (Verb.OPEN_CHIME, Verb.CLOSE_CHIME):
            watch.chiming = self.verb is Verb.OPEN_CHIME
        else:
            watch.ended = self.verb is Verb.END
            watch.chiming &= not watch.ended
            watch.excuse(self.seconds, now_s)


@dataclass(frozen=True)
class Hello:
    """To the watchdog. `acts` are those that it has not yet confirmed, each with its number.

    Only a speller has `terms` and a `report`.
    """

    key: str
    pid: int
    acts: tuple[tuple[int, Act], ...] = ()
    terms: Terms | None = None
    report: Report = field(default_factory=Report)


@dataclass(frozen=True)
class Delivery:
    """Contacts by their labels.

    Attributes
    ----------
    reached, unreached
        Whom the open call has been delivered to, and whom not yet.
    waiting, sent
        Who has a message waiting, and who has just been sent one.
    """

    reached: tuple[str, ...] = ()
    unreached: tuple[str, ...] = ()
    waiting: tuple[str, ...] = ()
    sent: tuple[str, ...] = ()

    def of_the_call(self, language: str) -> str:
        reached = translate("Delivered to {names}.", language, names=", ".join(self.reached))
        rest = translate("Not yet delivered to {names}.", language, names=", ".join(self.unreached))
        return " ".join([reached] * bool(self.reached) + [rest] * bool(self.unreached))

    def of_messages(self, language: str) -> str:
        if self.waiting:
            return translate(
                "Waiting to be sent to {names}", language, names=", ".join(self.waiting)
            )
        return (
            translate("Sent to {names}", language, names=", ".join(self.sent)) if self.sent else ""
        )


@dataclass(frozen=True)
class State:
    """The watchdog's answer to a `Hello`. `confirmed` numbers the last act that it has taken."""

    pid: int
    terms: Terms
    watch: Watch
    confirmed: int = 0
    delivery: Delivery = field(default_factory=Delivery)
    sound_problem: str = ""
    phone_problem: str = ""


@dataclass(frozen=True)
class Address:
    """Where a watchdog listens, and the key without which it hears nothing."""

    port: int
    key: str

    @classmethod
    def new(cls) -> Self:
        if sys.platform == "linux":
            return cls(secrets.randbits(48), secrets.token_hex())
        with open_socket() as probe:
            return cls(probe.getsockname()[1], secrets.token_hex())

    @classmethod
    def parse(cls, text: str) -> Self | None:
        port, _, key = text.strip().partition(":")
        return cls(int(port), key) if port.isdecimal() and key else None

    @classmethod
    def stored_in(cls, folder: Path) -> Self | None:
        """That of the last watchdog over this folder's person, which may have died since."""
        try:
            return cls.parse((folder / ADDRESS_FILE).read_text("ascii"))
        except (OSError, ValueError):
            return None

    def store_in(self, folder: Path) -> None:
        with suppress(SpellerError):  # on a full disk, a later speller starts its own watchdog
            write_file(folder / ADDRESS_FILE, str(self).encode(), replace=True)

    @property
    def place(self) -> str | tuple[str, int]:
        return (
            f"\0p300-speller-{self.port}" if sys.platform == "linux" else ("127.0.0.1", self.port)
        )

    def __str__(self) -> str:
        return f"{self.port}:{self.key}"


def open_socket(address: Address | None = None) -> socket.socket:
    """One that listens at the address, or else anywhere. Linux's needs no disk and no network."""
    if sys.platform == "linux":
        made, anywhere = socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM), ""
    else:
        made, anywhere = socket.socket(socket.AF_INET, socket.SOCK_DGRAM), ("127.0.0.1", 0)
    made.setblocking(False)
    made.bind(address.place if address else anywhere)
    return made


def send(own: socket.socket, message: Hello | State, place: Any) -> bool:
    """Returns False if the system knows that nobody listens there."""
    try:
        own.sendto(msgspec.msgpack.encode(message), place)
    except OSError as error:
        return not isinstance(error, ConnectionError)
    return True


def receive(own: socket.socket, kind: type[Message], wait_s: float) -> list[tuple[Message, Any]]:
    """The messages that have come, or come within `wait_s`, each with its sender's place."""
    messages = []
    for _ in range(1000):
        if not select.select([own], [], [], wait_s)[0]:
            break
        wait_s = 0
        with suppress(OSError, msgspec.DecodeError):
            data, sender = own.recvfrom(2**16)
            messages.append((msgspec.msgpack.decode(data, type=kind), sender))
    return messages

"""Sends one note through Apprise, in a process of its own.

Apprise is larger than the watchdog may be, and a server can keep it waiting. Its log quotes URLs,
so only an exit status leaves the process.
"""

import logging
import os
import subprocess
import sys
import warnings
from dataclasses import dataclass, field
from enum import Enum, auto
from typing import Any

import msgspec

from speller.errors import SpellerError
from speller.languages import translate

NTFY = "ntfy"
TIMEOUT_S = 25.0
HEARTBEAT_NAME = "speller-heartbeat"
UNREACHABLE, REFUSED = 10, 11
FAILURES = {
    0: "",
    UNREACHABLE: "the server cannot be reached, or does not answer",
    REFUSED: "the server has refused it",
}


class Kind(Enum):
    MESSAGE = auto()
    CALL = auto()  # as loud as the service allows
    CHIME = auto()  # at low priority
    HEARTBEAT = auto()  # a call that the server holds back, and that the next one replaces
    NO_HEARTBEAT = auto()  # withdraws that


NTFY_PRIORITIES = {Kind.CALL: "max", Kind.CHIME: "low"}


@dataclass(frozen=True)
class Note:
    url: str = field(repr=False)
    kind: Kind
    title: str = ""
    body: str = ""
    held_minutes: int = 0


def service_of(url: str) -> str:
    """The name of the service that a URL leads to. One that Apprise cannot use is refused."""
    service = None if len(url.split()) != 1 else _service(url)
    if service is None or not service.enabled or getattr(service, "topics", True) == []:
        raise SpellerError(
            "that is not a URL that Apprise can use, such as ntfys://HOST/TOPIC or "
            "mailtos://USER:PASSWORD@HOST?to=ADDRESS"
        )
    return str(service.service_name)


def web_address(url: str) -> str:
    """Where a phone subscribes to an ntfy URL's topic."""
    service = _service(url)
    port = f":{service.port}" if service.port else ""
    own = f"{'https' if service.secure else 'http'}://{service.host}{port}"
    return f"{service.cloud_notify_url if service.mode == 'cloud' else own}/{service.topics[0]}"


def send(note: Note) -> str:
    """Returns why it was not delivered, or "". It waits for up to `TIMEOUT_S`."""
    try:
        status = subprocess.run(
            [sys.executable, "-m", __name__],
            input=msgspec.json.encode(note),
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            timeout=TIMEOUT_S,
        ).returncode
    except subprocess.TimeoutExpired:
        status = UNREACHABLE
    except OSError:
        status = 1
    return FAILURES.get(status, "the program that sends it has failed")


def send_test(url: str, name: str, language: str, *, as_a_call: bool) -> str:
    body = translate("This is a test from the speller of {name}.", language, name=name)
    return send(
        Note(url, Kind.CALL if as_a_call else Kind.MESSAGE, translate("Test", language), body)
    )


def _service(url: str) -> Any:
    logging.getLogger("apprise").disabled = __name__ != "__main__"

    import apprise

    asset = apprise.AppriseAsset(app_id="P300 speller", app_desc="P300 speller", image_url_mask="")
    with warnings.catch_warnings(action="ignore"):  # it loads modules that Python has deprecated
        return apprise.Apprise.instantiate(url, asset)


def _notify(note: Note) -> int:
    import apprise

    service, logged = _service(note.url), list[str]()
    if note.kind in NTFY_PRIORITIES and service.service_name == NTFY:
        service.priority = NTFY_PRIORITIES[note.kind]
    service.overflow_mode = apprise.OverflowMode.SPLIT
    result = apprise.Apprise(service).notify(
        note.body,
        note.title,
        apprise.NotifyType.FAILURE if note.kind is Kind.CALL else apprise.NotifyType.INFO,
        apprise.NotifyFormat.TEXT,
        interpret_escapes=False,
        log_callback=lambda entry, _: logged.append(entry.message.lower()),
    )
    if result:
        return 0
    return UNREACHABLE if any("connection" in line for line in logged) else REFUSED


def _beat(note: Note) -> int:
    """Apprise cannot replace a message, so this speaks to the ntfy server itself."""
    import requests

    service, beats = _service(note.url), note.kind is Kind.HEARTBEAT
    held = {"title": note.title, "priority": "max", "in": f"{note.held_minutes}m"}
    has_token = service.auth == "token"
    try:
        answer = requests.request(
            "POST" if beats else "DELETE",
            f"{web_address(note.url)}/{HEARTBEAT_NAME}",
            params=held if beats else {},
            data=note.body.encode(),
            headers={"Authorization": f"Bearer {service.token}"} if has_token else {},
            auth=None if has_token else service.request_auth,
            verify=service.verify_certificate,
            timeout=service.request_timeout,
        )
    except requests.RequestException:
        return UNREACHABLE
    return 0 if answer.ok else REFUSED


if __name__ == "__main__":
    if hasattr(os, "nice"):
        os.nice(5)  # so that it delays no flash
    given = msgspec.json.decode(sys.stdin.buffer.read(), type=Note)
    sys.exit(_beat(given) if given.kind in (Kind.HEARTBEAT, Kind.NO_HEARTBEAT) else _notify(given))

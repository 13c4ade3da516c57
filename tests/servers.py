"""A real ntfy server and a real mail server, on loopback only."""

import email
import email.policy
import json
import shutil
import socket
from contextlib import ExitStack, suppress

import pytest
import requests
from aiosmtpd.controller import Controller

from tests.support import process, wait_until


def free_port():
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


class Ntfy:
    """Keeps its port and its messages from one start to the next."""

    TOPIC = "a-secret-topic"

    def __init__(self, folder):
        if not shutil.which("ntfy"):
            pytest.skip("it needs the ntfy server")
        self.place, self._folder, self._running = f"127.0.0.1:{free_port()}", folder, ExitStack()
        self.url = f"ntfy://{self.place}/{self.TOPIC}"

    def start(self, *, refusing=False):
        flags = ["--listen-http", self.place, "--cache-file", self._folder / "ntfy.db"]
        flags += ["--visitor-request-limit-exempt-hosts", "127.0.0.1", "--log-level", "error"]
        if refusing:
            flags += [
                "--auth-file",
                self._folder / "users.db",
                "--auth-default-access",
                "read-only",
            ]
        self.process = self._running.enter_context(process("ntfy", "serve", *flags, ready=False))
        wait_until(self._answers)

    def stop(self):
        self._running.close()

    def messages(self, topic=TOPIC, *, held=False):
        """Those that have been delivered, or else those that are held back."""
        address = f"http://{self.place}/{topic}/json?poll=1&scheduled={int(held)}"
        events = map(json.loads, requests.get(address, timeout=30).text.splitlines())
        messages = [event for event in events if event["event"] == "message"]
        return [m for m in messages if m not in self.messages(topic)] if held else messages

    def _answers(self):
        with suppress(requests.ConnectionError):
            return requests.get(f"http://{self.place}/v1/health", timeout=30).ok


class Mail:
    def __init__(self):
        self.letters, self.refusals_left = [], 0
        self.server = Controller(self, "127.0.0.1", free_port(), ready_timeout=60)
        addresses = "from=speller@example.org&to=carer@example.org"
        self.url = f"mailto://127.0.0.1:{self.server.port}?{addresses}&smtp=127.0.0.1"

    async def handle_DATA(self, server, session, envelope):
        if self.refusals_left:
            self.refusals_left -= 1
            return "451 Try again later"
        self.letters.append(email.message_from_bytes(envelope.content, policy=email.policy.default))
        return "250 OK"

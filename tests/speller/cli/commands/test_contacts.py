import json
import zipfile

import pytest

from speller.people import transfer
from speller.safety.call_log import read_log
from speller.safety.contacts import Contacts
from tests.support import SPELLER, SURELY, process, wait_until

CONTACTS = ("contacts", "--user", "a")
SPELL = ("spell", "--user", "a", "--headless", "--language", "none", "--option", "speed=12")


def test_contacts_are_added_tested_and_removed(cli, returning, ntfy):
    listed = cli(*CONTACTS, "--add", "Night nurse", ntfy.url, "--calls")
    assert listed["contacts"] == [
        {"label": "Night nurse", "service": "ntfy", "calls": True, "heartbeat": False, "waiting": 0}
    ]
    assert cli(*CONTACTS, "--test", "night nurse")["delivered"]
    assert [m["message"] for m in ntfy.messages()] == ["This is a test from the speller of a."]
    ntfy.stop()
    assert "cannot be reached" in cli.fails(*CONTACTS, "--test", "Night nurse")
    assert "already" in cli.fails(*CONTACTS, "--add", "night nurse", ntfy.url)
    assert cli(*CONTACTS, "--remove", "Night nurse")["contacts"] == []


@pytest.mark.parametrize(
    ("flags", "cause"),
    [
        (["--add", "A", "nothing://secret"], "not a URL"),
        (["--add", "A", "secret"], "not a URL"),
        (["--add", "json://127.0.0.1/secret", "A"], "name first"),
        (["--add", "A\nB", "json://127.0.0.1/secret"], "needs a name"),
        (["--add", "hilfe", "json://127.0.0.1/secret"], "is a key"),
        (["--add", "A", "json://127.0.0.1/secret", "--heartbeat"], "only an ntfy"),
        (["--remove", "json://127.0.0.1/secret"], "no contact"),
    ],
)
def test_a_mistake_is_named_and_the_url_is_not(cli, returning, caplog, flags, cause):
    message = cli.fails(*CONTACTS, *flags)
    assert (cause in message, "secret" in message + caplog.text) == (True, False)
    assert Contacts(returning.folder).load() == ()


def test_a_message_and_a_call_arrive_and_no_file_but_one_has_the_url(
    cli, returning, ntfy, tmp_path
):
    cli(*CONTACTS, "--add", "Sister", ntfy.url, "--calls")
    live = cli(*SPELL, "--text", "hi{Send to}{Sister}zq{Help}", *SURELY)
    assert sorted((m["title"], m["message"][:22]) for m in ntfy.messages()) == [
        ("A message from a", "hi"),
        ("HELP: a", "a is calling for help."),
    ]
    assert (live["text"], live["said"], "zq" in str(ntfy.messages())) == ("hi zq", [], False)
    assert cli("replay", live["recording"], "--user", "a", "--headless")["text"] == "hi zq"
    secret, files = ntfy.TOPIC.encode(), [p for p in returning.folder.rglob("*") if p.is_file()]
    assert {path.parent.name for path in files if secret in path.read_bytes()} == {"contacts"}
    transfer.export(returning, tmp_path / "a.zip")
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        assert not any(secret in archive.read(name) for name in archive.namelist())
    assert ntfy.TOPIC not in json.dumps([live, cli(*CONTACTS)])


@pytest.mark.slow
def test_the_phone_rings_when_the_speller_is_dead_and_the_next_one_clears_it(cli, returning, ntfy):
    cli(*CONTACTS, "--add", "Sister", ntfy.url, "--calls")
    with process(*SPELLER, *SPELL, "--text", "{}" * 999, "--cut-off-s", 5, ready=False) as speller:
        wait_until(lambda: (returning.folder / ".watched").exists())
        speller.kill()
        wait_until(ntfy.messages)
        assert "has crashed or frozen" in ntfy.messages()[0]["message"]
        cli(*SPELL, "--text", "abcd")
        wait_until(
            lambda: "The all-clear to Sister is delivered." in str(read_log(returning.folder))
        )
    assert ntfy.messages()[-1]["message"].endswith("The speller works again.")

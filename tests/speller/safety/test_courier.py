"""Against a real ntfy server and a real mail server."""

import signal
from contextlib import ExitStack, closing

import pytest

from speller.safety import courier as couriers
from speller.safety.calls import Call, Cause, Ending
from speller.safety.contacts import Contacts
from speller.safety.courier import Courier
from speller.safety.outbox import Outbox
from speller.safety.protocol import Terms
from speller.safety.sending import Kind
from tests.support import wait_until

NAME = "Zoë <b>{time}\\n:smile:"


@pytest.fixture
def start(tmp_path, monkeypatch):
    monkeypatch.setattr(couriers, "FIRST_RETRY_S", 0.2)
    with ExitStack() as stack:

        def courier(language="en"):
            made = Courier(Terms(NAME, str(tmp_path), language, 30), (log := []).append)
            made.log = log
            return stack.enter_context(closing(made))

        yield courier


def test_a_call_is_repeated_while_it_is_open_and_then_cleared(start, tmp_path, ntfy, monkeypatch):
    Contacts(tmp_path).add("Day", ntfy.url, calls=True)
    Contacts(tmp_path).add("Friend", f"{ntfy.url}-other", calls=False)
    (courier := start("es")).follow(Call(NAME, "es", Cause.AMPLIFIER), Ending.PROOF)
    wait_until(lambda: courier.delivery.reached == ("Day",))
    (first,) = ntfy.messages()
    assert (first["title"], first["priority"]) == (f"VEN, POR FAVOR: {NAME}", 5)
    assert first["message"].startswith(f"{NAME} no puede pedir ayuda. El amplificador se ha")
    monkeypatch.setattr(couriers, "FIRST_REPEAT_S", 1)
    wait_until(lambda: len(ntfy.messages()) > 1)
    courier.follow(None, Ending.CARER)
    wait_until(lambda: "The all-clear to Day is delivered." in courier.log)
    *calls, last = ntfy.messages()
    assert {call["message"] for call in calls} == {first["message"]}
    assert last["message"].startswith(f"La llamada de {NAME} de las ")
    assert last["message"].endswith(f"Un cuidador ha acudido. {NAME} no puede pedir ayuda.")
    assert last["title"] == f"Aún sin resolver: {NAME}"
    assert ntfy.messages(f"{ntfy.TOPIC}-other") == []


@pytest.mark.parametrize(("cause", "ending"), [(None, Ending.CARER), (Cause.HIDDEN, Ending.PROOF)])
def test_it_is_all_clear_once_the_person_can_call(start, tmp_path, ntfy, cause, ending):
    Contacts(tmp_path).add("Day", ntfy.url, calls=True)
    (courier := start()).follow(Call(NAME, "en", cause), Ending.PROOF)
    wait_until(lambda: courier.delivery.reached)
    courier.follow(None, ending)
    wait_until(lambda: len(ntfy.messages()) > 1)
    assert ntfy.messages()[-1]["title"] == f"All clear: {NAME}"


@pytest.mark.slow
@pytest.mark.parametrize("fault", ["down", "refusing", "frozen"])
def test_a_call_is_sent_until_it_arrives_and_holds_up_no_other(start, tmp_path, ntfy, mail, fault):
    Contacts(tmp_path).add("Phone", ntfy.url, calls=True)
    Contacts(tmp_path).add("Mail", mail.url, calls=True)
    ntfy.process.send_signal(signal.SIGSTOP) if fault == "frozen" else ntfy.stop()
    if fault == "refusing":
        ntfy.start(refusing=True)
    (courier := start()).follow(Call(NAME, "en"), Ending.PROOF)
    why = "has refused it" if fault == "refusing" else "cannot be reached"
    wait_until(lambda: f"The call to Phone is not delivered: the server {why}" in str(courier.log))
    wait_until(lambda: courier.delivery.reached)
    assert courier.delivery.of_the_call("en") == "Delivered to Mail. Not yet delivered to Phone."
    ntfy.stop()
    ntfy.start()
    wait_until(lambda: not courier.delivery.unreached)
    assert (len(ntfy.messages()), len(mail.letters)) == (1, 1)
    assert ntfy.TOPIC not in str(courier.log)


def test_a_message_waits_on_disk_through_a_restart_and_stays_text(start, tmp_path, mail):
    Contacts(tmp_path).add("Mail", mail.url, calls=False)
    Outbox(tmp_path).post("Mail", NAME, text := "<i>é</i> & \\n\nBcc: x@example.org")
    mail.refusals_left = 10**6
    courier = start()
    wait_until(lambda: "refused" in str(courier.log))
    assert courier.delivery.of_messages("en") == "Waiting to be sent to Mail"
    courier.close()
    mail.refusals_left, courier = 0, start()
    wait_until(lambda: courier.delivery.of_messages("en") == "Sent to Mail")
    (letter,) = mail.letters
    assert (letter["Subject"], letter["Bcc"], Outbox(tmp_path).waiting()) == (NAME, None, {})
    assert letter.get_body("plain").get_content().split() == text.split()
    assert letter.get_body("html") is None or "<i>" not in letter.get_body("html").get_content()


def test_the_heartbeat_is_held_back_replaced_and_withdrawn(start, tmp_path, ntfy, monkeypatch):
    Contacts(tmp_path).add("Phone", ntfy.url, calls=True, heartbeat=True)
    courier = start()
    wait_until(lambda: ntfy.messages(held=True))
    courier.close()
    (first,) = ntfy.messages(held=True)
    assert first["message"].startswith(f"The computer of {NAME} has gone silent.")
    assert (first["title"], first["priority"]) == (f"PLEASE COME: {NAME}", 5)
    start().close()  # a restart does not use up the day's messages
    assert ntfy.messages(held=True) == [first]
    with monkeypatch.context() as hasty:
        hasty.setattr(couriers, "BEAT_MINUTES", 0)
        courier = start()
        wait_until(lambda: ntfy.messages(held=True) not in ([], [first]))
    courier.beats = False
    wait_until(lambda: ntfy.messages(held=True) == [])
    assert ntfy.messages() == []


def test_a_day_of_heartbeats_and_an_open_call_fit_into_the_public_servers_share(monkeypatch):
    episode, minute = couriers._Episode(Call(NAME, "en")), 0
    monkeypatch.setattr(couriers, "time", type("Clock", (), {"monotonic": lambda: 60 * minute}))
    for minute in range(24 * 60):
        if episode.is_due("a"):
            episode.times_s["a"].append(60 * minute)
    assert 250 >= 24 * 60 / couriers.BEAT_MINUTES + 2 * len(episode.times_s["a"]) > 150


def test_a_chime_reaches_the_phone_only_if_nobody_comes_and_then_softly(
    start, tmp_path, ntfy, monkeypatch
):
    Contacts(tmp_path).add("Day", ntfy.url, calls=True)
    courier, chime = start(), Call(NAME, "en", is_chime=True)
    courier.follow(chime, Ending.PROOF, Kind.CHIME)
    courier.follow(Call(NAME, "en"), Ending.PROOF)
    wait_until(lambda: courier.delivery.reached)
    courier.follow(None, Ending.PERSON)
    wait_until(lambda: "The all-clear to Day is delivered." in courier.log)
    assert [message.get("priority") for message in ntfy.messages()] == [5, None]
    assert courier.delivery.of_the_call("en") == ""
    monkeypatch.setattr(couriers, "CHIME_WAIT_S", 0)
    wait_until(lambda: courier.delivery.reached)
    courier.follow(None, Ending.CARER, Kind.CHIME)
    wait_until(lambda: len(ntfy.messages()) == 4)
    told = [(message["title"], message["priority"]) for message in ntfy.messages()[2:]]
    assert told == [(f"Not urgent: {NAME}", 2), (f"All clear: {NAME}", 2)]


def test_an_answered_help_is_no_all_clear_while_the_amplifier_is_lost(start, tmp_path, ntfy):
    Contacts(tmp_path).add("Day", ntfy.url, calls=True)
    (courier := start()).follow(Call(NAME, "en"), Ending.PROOF)
    wait_until(lambda: courier.delivery.reached)
    courier.follow(None, Ending.CARER, works=False)
    wait_until(lambda: len(ntfy.messages()) > 1)
    assert ntfy.messages()[-1]["title"] == f"Not yet put right: {NAME}"

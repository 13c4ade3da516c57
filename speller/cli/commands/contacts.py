"""`speller contacts`"""

import logging
from argparse import ArgumentParser, Namespace

from speller.cli import output
from speller.cli.options import flags
from speller.cli.options.unused_flags import Rule
from speller.errors import SpellerError

log = logging.getLogger(__name__)

SUMMARY = "list, add and test the people whom calls and messages reach"
UNUSED = [Rule(["--calls", "--heartbeat"], lambda o: not o.add, "no contact is added")]


def add_flags(parser: ArgumentParser) -> None:
    flags.user(parser)
    add = parser.add_argument
    add("--add", nargs=2, metavar=("LABEL", "URL"), help="a name, and an Apprise URL")
    add("--calls", action="store_true", help="the new contact gets calls, and not only messages")
    add("--heartbeat", action="store_true", help="their phone rings if this computer falls silent")
    add("--remove", metavar="LABEL", help="forget a contact; it is done before --add")
    add("--test", metavar="LABEL", help="send a test")


def run(options: Namespace) -> None:
    from speller.people.folders import DataFolder
    from speller.people.watch_terms import terms_for
    from speller.safety.contacts import Contacts
    from speller.safety.outbox import Outbox
    from speller.safety.sending import send_test, service_of

    person = DataFolder(options.data_dir).person(options.user)
    contacts, lines = Contacts(person.folder), []
    if not person.folder.exists():
        log.warning("Nobody is called %s so far: check the name.", person.name)
    if options.remove is not None:
        if options.add:
            service_of(options.add[1])  # so that a bad URL does not cost the old one
        contacts.remove(options.remove)
    if options.add:
        contacts.add(*options.add, calls=options.calls, heartbeat=options.heartbeat)
    if options.test is not None:
        contact, language = contacts.find(options.test), terms_for(person).language
        if failure := send_test(contact.url, person.name, language, as_a_call=contact.calls):
            raise SpellerError(f"the test to {contact.label} is not delivered: {failure}")
        lines.append(f"The test to {contact.label} is delivered.")
    waiting = [letter.label for letter in Outbox(person.folder).waiting().values()]
    listed = [
        {
            "label": contact.label,
            "service": contact.service,
            "calls": contact.calls,
            "heartbeat": contact.heartbeat,
            "waiting": waiting.count(contact.label),
        }
        for contact in contacts.load()
    ]
    lines += [contact.describe(waiting.count(contact.label)) for contact in contacts.load()]
    result = {"contacts": listed, "delivered": True if options.test else None}
    output.show(options, result, *lines or [f"{person.name} has no contacts."])

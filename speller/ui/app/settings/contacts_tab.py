"""The tab in which the carer adds a phone or another contact, and tests it."""

import io
import threading
from collections.abc import Callable
from contextlib import suppress

import segno
from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtGui import QPixmap
from PyQt5.QtWidgets import QCheckBox, QLineEdit, QWidget

from speller.errors import SpellerError
from speller.people.person import Person
from speller.safety import sending
from speller.safety.contacts import PUBLIC_SERVER, Contact, Contacts, new_ntfy_url
from speller.safety.outbox import Outbox
from speller.ui.widgets.basics import (
    STRETCH,
    button,
    capitalised,
    column,
    confirm,
    form,
    label,
    listing,
    row,
    tell,
)

CODE_PIXELS = 170
INTRODUCTION = "Nothing leaves this computer until you add a contact. Changes here hold at once."
SUBSCRIBE = (
    "On the phone, install the app ntfy, press + and enter this topic; or scan the code. "
    "Then press Send a test. Whoever knows the topic can read the calls."
)


class ContactsTab(QWidget):
    _tested = pyqtSignal(str, bool)

    def __init__(self, person: Person, language: str) -> None:
        super().__init__()
        self._person, self._language, self._store = person, language, Contacts(person.folder)
        self._contacts: tuple[Contact, ...] = ()
        self.people = listing("Contacts")
        self.name, self.server, self.url = QLineEdit(), QLineEdit(PUBLIC_SERVER), QLineEdit()
        self.name.setPlaceholderText("As the person will see it")
        self.url.setPlaceholderText("Apprise's, for mail and others")
        self.url.setEchoMode(QLineEdit.EchoMode.PasswordEchoOnEdit)
        self.calls = QCheckBox("They get calls, and not only messages")
        self.calls.setChecked(True)
        self.heartbeat = QCheckBox("Their phone rings if this computer falls silent")
        self.add = button("Add the c&ontact", lambda: self._attempt(self._add))
        self.test = button("Send a &test", self._test)
        self.remove = button("&Remove", self._ask_to_remove)
        self.code, self.topic, self.status = label(), label(), label(INTRODUCTION, "note")
        self.code.setFixedSize(CODE_PIXELS, CODE_PIXELS)
        self.topic.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
        fields = form({"Name": self.name, "ntfy server": self.server, "Or a URL": self.url})
        new = column(label("A new contact", "heading"), fields, self.calls, self.heartbeat)
        new.addLayout(row(self.add, STRETCH))
        known = column((self.people, 1), row(self.test, self.remove))
        layout = column(
            row((new, 1), (known, 1), gap=24), row(self.code, (self.topic, 1)), self.status
        )
        layout.setContentsMargins(12, 12, 12, 12)
        self.setLayout(layout)
        for field in (self.name, self.server, self.url):
            field.returnPressed.connect(self.add.click)
        self.people.currentRowChanged.connect(self._show_contact)
        self._tested.connect(self._show_result)
        self._attempt(self._list)

    @property
    def _chosen(self) -> Contact | None:
        return self._contacts[self.people.currentRow()] if self.people.currentRow() >= 0 else None

    def _attempt(self, work: Callable[[], object]) -> None:
        try:
            work()
        except SpellerError as error:
            tell(self.status, f"{capitalised(error)}.", failed=True)

    def _list(self) -> None:
        self.people.clear()
        self._contacts = self._store.load()
        waiting = [letter.label for letter in Outbox(self._person.folder).waiting().values()]
        self.people.addItems(c.describe(waiting.count(c.label)) for c in self._contacts)
        self._show_contact()

    def _add(self) -> None:
        url = self.url.text().strip() or new_ntfy_url(self.server.text())
        calls, heartbeat = self.calls.isChecked(), self.heartbeat.isChecked()
        contact = self._store.add(self.name.text(), url, calls=calls, heartbeat=heartbeat)
        self.name.clear()
        self.url.clear()
        self._list()
        self.people.setCurrentRow(len(self._contacts) - 1)
        tell(self.status, f"{contact.label} is added. Send a test, to be sure that it arrives.")

    def _show_contact(self) -> None:
        """A topic is shown only when its contact has been chosen in the list."""
        contact = self._chosen
        self.test.setEnabled(contact is not None)
        self.remove.setEnabled(contact is not None)
        self.code.clear()
        self.topic.clear()
        if contact and contact.service == sending.NTFY:
            address = sending.web_address(contact.url)
            server, _, topic = address.rpartition("/")
            self.topic.setText(f"{SUBSCRIBE}\n\nTopic: {topic}\nServer: {server}")
            self.code.setPixmap(_qr_code(address))

    def _test(self) -> None:
        def work(contact: Contact) -> None:
            name, language = self._person.name, self._language
            failure = sending.send_test(contact.url, name, language, as_a_call=contact.calls)
            outcome = f"is not delivered: {failure}." if failure else "is delivered. Did it ring?"
            with suppress(RuntimeError):  # the dialog has gone
                self._tested.emit(f"The test to {contact.label} {outcome}", bool(failure))

        tell(self.status, "Sending…")
        self.people.setFocus()  # or it would pass to Remove
        self.test.setEnabled(False)
        threading.Thread(target=work, args=(self._chosen,), name="test", daemon=True).start()

    def _show_result(self, words: str, failed: bool) -> None:
        tell(self.status, words, failed=failed)
        self.test.setEnabled(self._chosen is not None)

    def _ask_to_remove(self) -> None:
        def remove(name: str) -> None:
            self._store.remove(name)
            self._list()
            tell(self.status, f"{name} is removed.")

        if contact := self._chosen:
            question = f"Remove {contact.label}? They will get no more calls or messages."
            confirm(self, question, "Remove", lambda: self._attempt(lambda: remove(contact.label)))


def _qr_code(text: str) -> QPixmap:
    code, picture, pixmap = segno.make_qr(text), io.BytesIO(), QPixmap()
    code.save(picture, kind="png", scale=max(1, CODE_PIXELS // int(code.symbol_size()[0])))
    pixmap.loadFromData(picture.getvalue())
    return pixmap

"""The tab in which the carer sees and removes the words that have been learnt."""

from collections import Counter
from collections.abc import Callable
from pathlib import Path

from PyQt5.QtCore import pyqtSignal
from PyQt5.QtWidgets import QFileDialog, QLineEdit, QListWidget, QWidget

from speller.errors import SpellerError
from speller.people.person import Person
from speller.people.word_store import WordStore
from speller.ui.widgets.basics import (
    STRETCH,
    button,
    column,
    confirm,
    entries_of,
    form,
    label,
    listing,
    row,
    tell,
)
from speller.writing.settings import Writing

MOST_LISTED = 1000
INTRODUCTION = "These are kept on this computer only. Changes to them hold at once."
FORGOTTEN = "Forgotten. The text and the recordings are as they were."


class WordsTab(QWidget):
    """Emits `changed` when the stored words have, and perhaps the stored settings."""

    changed = pyqtSignal()

    def __init__(self, person: Person, writing: Writing) -> None:
        super().__init__()
        self._store = WordStore(person)
        self._counts: Counter[str] = Counter()
        self.words = listing("Learnt words")
        self.words.setSelectionMode(QListWidget.SelectionMode.ExtendedSelection)
        self.word = QLineEdit()
        self.word.setPlaceholderText("Find a word, or type one that should never be suggested")
        self.word.setAccessibleName("A word")
        self.blocked = QLineEdit(", ".join(writing.blocked))
        self.remove = button("&Remove", lambda: self._forget(block=False))
        self.block = button("Never su&ggest", lambda: self._forget(block=True))
        self.forget_all = button("Forget &all", self._ask_to_forget_all)
        self.learn_from = button("&Import their writing…", self._ask_for_writing)
        self.status = label(INTRODUCTION, "note")
        self.word.textChanged.connect(self._list)
        self.word.returnPressed.connect(self.block.click)
        buttons = column(self.remove, self.block, STRETCH, self.forget_all, self.learn_from)
        layout = column(
            (row((column(self.word, (self.words, 1)), 1), buttons), 1),
            form({"Never suggested": self.blocked}),
            self.status,
        )
        layout.setContentsMargins(12, 12, 12, 12)
        self.setLayout(layout)
        self._load()

    @property
    def blocked_words(self) -> tuple[str, ...]:
        return entries_of(self.blocked)

    def import_writing(self, paths: list[str]) -> None:
        files = list(map(Path, paths))
        self._attempt(lambda: f"Learnt from {self._store.import_writing(files)} words.")

    def _load(self) -> None:
        self._counts = self._store.load().counts[""]
        self._list()

    def _list(self) -> None:
        part = self.word.text().strip().lower()
        found = sorted(word for word in self._counts if part in word)
        self.words.clear()
        self.words.addItems(found[:MOST_LISTED])
        if len(found) > MOST_LISTED:
            tell(
                self.status, f"These are {MOST_LISTED} of {len(found)} words. Type to find others."
            )

    def _attempt(self, work: Callable[[], str]) -> None:
        try:
            done = work()
        except SpellerError as error:
            tell(self.status, str(error), failed=True)
        else:
            self._load()
            tell(self.status, done)
            self.changed.emit()

    def _forget(self, *, block: bool) -> None:
        """The words that are chosen in the list, or else the one that is typed."""

        def forget() -> str:
            typed = self.word.text().strip().lower()
            chosen = [item.text() for item in self.words.selectedItems()]
            if not (words := chosen or [typed] * bool(typed in self._counts or (typed and block))):
                raise SpellerError("First choose a word in the list.")
            self._store.forget(words, block=block)
            if block:
                self.blocked.setText(", ".join(dict.fromkeys([*self.blocked_words, *words])))
            self.word.clear()
            return FORGOTTEN

        self._attempt(forget)

    def _ask_to_forget_all(self) -> None:
        def forget_all() -> str:
            self._store.forget_all()
            return FORGOTTEN

        question = "Forget every word and sentence that has been learnt from this person?"
        confirm(self, question, "Forget all", lambda: self._attempt(forget_all))

    def _ask_for_writing(self) -> None:
        dialog = QFileDialog(self, "Choose text that this person wrote", filter="*.txt")
        dialog.setFileMode(QFileDialog.ExistingFiles)
        dialog.filesSelected.connect(self.import_writing)
        dialog.open()

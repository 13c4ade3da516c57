"""The dialog of a person's settings."""

from dataclasses import replace
from pathlib import Path
from typing import cast

from PyQt5.QtCore import Qt
from PyQt5.QtGui import QImageReader, QKeyEvent
from PyQt5.QtWidgets import (
    QComboBox,
    QDialog,
    QFileDialog,
    QLineEdit,
    QPlainTextEdit,
    QTabWidget,
    QWidget,
)

from speller.engine.layout import built_in_layouts
from speller.engine.paradigms import PARADIGMS, RSVP
from speller.engine.stimuli import STYLES
from speller.errors import SpellerError
from speller.languages import NONE, codes, load_language, translate
from speller.people.model_store import ModelStore
from speller.people.person import Person
from speller.people.word_store import WordStore
from speller.safety.call_log import read_log
from speller.system.login import start_at_login, starts_at_login
from speller.ui.app.settings import controls
from speller.ui.app.settings.contacts_tab import ContactsTab
from speller.ui.app.settings.controls import Rows
from speller.ui.app.settings.voice_tab import VoiceTab
from speller.ui.app.workspace import Workspace
from speller.ui.widgets.basics import button, column, confirm, form, label, panel, row
from speller.workflows.spelling import login_command
from speller.writing import preferences
from speller.writing.prediction.predictors import BUILT_IN, DOWNLOAD
from speller.writing.settings import PHRASES, Writing

MOST_CALLS = 500  # lines of the log
PATTERNS = {**controls.titled(PARADIGMS), RSVP: "One key at a time"}


class SettingsDialog(QDialog):
    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace = workspace
        writing, stimuli = workspace.settings.writing, workspace.settings.stimuli
        layouts = controls.titled(built_in_layouts())
        languages = {**{code: load_language(code).name for code in codes()}, NONE: "None"}
        pictures = {"": "Our drawing"}
        rate = controls.number(writing.error_rate or 0, 0, 0.5, 0.01)
        rate.setSpecialValueText("Automatic")
        self.writing: Rows = {
            "layout": (
                "Layout",
                controls.file_choice(layouts, writing.layout, "*.toml"),
                "For a bad day, “Yes no” has only three large keys.",
            ),
            "language": (
                "Language",
                controls.choice(languages, writing.language),
                "Of the keys, the voice and the suggestions.",
            ),
            "sentence_case": (
                "Capitals",
                controls.switch(writing.sentence_case),
                "At the start of a sentence, and in names.",
            ),
            "pause_s": (
                "Pause, s",
                controls.number(writing.pause_s, 1, 10, 0.5),
                "Before each selection. The person can change it too.",
            ),
            "predictor": (
                "Better suggestions",
                controls.switch(writing.predictor != BUILT_IN),
                f"GPT-2, for English. One download of {DOWNLOAD}; no text leaves this computer.",
            ),
            "error_rate": ("Accepted errors", rate, "Lower is surer, but slower."),
            "learn": (
                "Keep learning",
                controls.switch(writing.learn),
                "Improves the model while in use.",
            ),
            "type_elsewhere": (
                "Type elsewhere",
                controls.switch(writing.type_elsewhere),
                "Also into the program that you click on.",
            ),
            "send_enter": (
                "Send Enter",
                controls.switch(writing.send_enter),
                "New line presses Enter there, which may send or run things.",
            ),
        }
        self.voice = VoiceTab(writing, self._writing)
        self.stimuli: Rows = {
            "paradigm": (
                "Pattern",
                controls.choice(PATTERNS, stimuli.paradigm),
                "One key at a time needs no eye movement. It is tried only in simulation.",
            ),
            "style": (
                "Style",
                controls.choice(controls.titled(STYLES), stimuli.style),
                "A face often gives the clearest response.",
            ),
            "picture": (
                "Face",
                controls.file_choice(pictures, stimuli.picture, "*.png *.jpg *.jpeg"),
                "A familiar one is best.",
            ),
            "on_ms": (
                "Flash, ms",
                controls.number(stimuli.on_ms, 15, 1000, 12.5),
                "How long a key is lit.",
            ),
            "off_ms": (
                "Gap, ms",
                controls.number(stimuli.off_ms, 15, 1000, 12.5),
                "Longer is calmer, and slower.",
            ),
            "size": (
                "Size",
                controls.number(stimuli.size, 0.3, 1, 0.1),
                "Smaller needs less eye movement.",
            ),
            "contrast": (
                "Contrast",
                controls.number(stimuli.contrast, 0.2, 1, 0.1),
                "Lower is gentler on the eyes.",
            ),
        }
        assert workspace.person
        care, self._login = workspace.settings.care, login_command(workspace.data, workspace.person)
        self.care: Rows = {
            "cut_off_s": (
                "Call after, s",
                controls.number(care.cut_off_s, 1, 600, 5),
                "If the person cannot choose Help for this long, the speller calls.",
            ),
            "record": (
                "Record the EEG",
                controls.switch(care.record),
                "It takes about 45 MB an hour.",
            ),
            "login": (
                "Start at login",
                controls.switch(starts_at_login(self._login)),
                "For this person only. It waits for the amplifier, and restarts after a crash.",
            ),
        }
        offered = preferences.phrases(
            writing, WordStore(workspace.person).load().favourite_sentences()
        )
        self._offered = [key.value for key in offered]
        self._stock = {translate(phrase, writing.language): phrase for phrase in PHRASES}
        self.phrases = QPlainTextEdit("\n".join(self._offered))
        cast(QComboBox, self.stimuli["picture"][1]).currentIndexChanged.connect(self._show_face)
        self.phrases.setTabChangesFocus(True)
        self.word = QLineEdit()
        self.word.setPlaceholderText("A word that should not be suggested")
        self.blocked = QLineEdit(", ".join(writing.blocked))
        self.learn_from = button("&Import their writing…", self._ask_for_writing)
        self.word.returnPressed.connect(lambda: self.forget.click())
        self.message = label(role="warning")
        self.forget = button("&Forget it", lambda: self._forget(self.word.text().strip()))
        self.forget_all = button("Forget &all", self._ask_to_forget_all)
        self.save = button("&Save", self._save, "primary")
        self.save.setDefault(True)
        words = column(
            label("Quick phrases, one on each line. The menu shows the first twelve.", "note"),
            (self.phrases, 1),
            label("The speller learns this person's words, on this computer only.", "note"),
            row(self.word, self.forget, self.forget_all, self.learn_from),
            form({"Never suggested": self.blocked}),
        )
        self.tabs = QTabWidget()
        self.tabs.addTab(controls.grid(self.writing), "&Writing")
        self.tabs.addTab(
            controls.grid(self.stimuli, label("After a change here, calibrate again.", "note")),
            "F&lashes",
        )
        self.tabs.addTab(panel(words, margin=12), "&Phrases and words")
        self.calls = QPlainTextEdit(_latest_calls(workspace.person))
        self.calls.setReadOnly(True)
        self.calls.setAccessibleName("The log of calls")
        self.calls.setPlaceholderText("There has been no call.")
        calls = label("The log of calls, the latest first", "heading"), (self.calls, 100)
        self.tabs.addTab(controls.grid(self.care, *calls), "&Unattended")
        self.contacts = ContactsTab(workspace.person, writing.language)
        self.tabs.addTab(self.contacts, "&Contacts")
        self.tabs.insertTab(1, self.voice, "&Voice")
        layout = column(
            (self.tabs, 1), row((self.message, 1), button("Cancel", self.reject), self.save)
        )
        layout.setContentsMargins(12, 12, 12, 12)
        self.setLayout(layout)
        self.setWindowTitle("Settings")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(940, 520)

    def _writing(self) -> Writing:
        before, chosen = (
            self._workspace.settings.writing,
            controls.values({**self.writing, **self.voice.rows}),
        )
        chosen["error_rate"] = chosen["error_rate"] or None
        named = "gpt2" if before.predictor == BUILT_IN else before.predictor
        chosen["predictor"] = named if chosen["predictor"] else BUILT_IN
        lines = list(filter(None, map(str.strip, self.phrases.toPlainText().splitlines())))
        removed = {*before.removed_phrases, *self._offered} - set(lines)
        return replace(
            before,
            **chosen,
            blocked=tuple(filter(None, map(str.strip, self.blocked.text().split(",")))),
            phrases=tuple(self._stock.get(line, line) for line in lines),
            removed_phrases=tuple(sorted(removed)),
        )

    def _show_face(self) -> None:
        if controls.values(self.stimuli)["picture"]:
            cast(QComboBox, self.stimuli["style"][1]).setCurrentText("Face")

    def _save(self) -> None:
        before, care = self._workspace.settings, controls.values(self.care)
        at_login = care.pop("login")
        try:
            settings = replace(
                before,
                writing=self._writing(),
                stimuli=replace(before.stimuli, **controls.values(self.stimuli)),
                care=replace(before.care, **care),
            )
            # Only a newly chosen file is checked, so a missing one blocks no other change.
            if settings.writing.layout != before.writing.layout:
                settings.writing.load_layout()
            picture = settings.stimuli.picture
            if picture not in ("", before.stimuli.picture) and not QImageReader(picture).canRead():
                raise SpellerError(f"{Path(picture).name} is not a picture that can be read")
            if at_login and not starts_at_login(self._login):
                self._refuse_login_with_no_model()
            start_at_login(self._login, at_login)
        except SpellerError as error:
            self.message.setText(str(error))
        else:
            self._workspace.save(settings)
            self.accept()
            self._workspace.fetch_models()

    def _refuse_login_with_no_model(self) -> None:
        person = self._workspace.person
        assert person
        if not ModelStore(person).in_use():
            raise SpellerError(f"Start at login needs a calibration, and {person.name} has none.")

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        """Enter forgets a word or adds a contact in their fields, and does not close the dialog."""
        has_own_use = self.word.hasFocus() or self.tabs.currentWidget() is self.contacts
        if not (has_own_use and event and event.text() == "\r"):
            super().keyPressEvent(event)

    def _ask_for_writing(self) -> None:
        dialog = QFileDialog(self, "Choose text that this person wrote", filter="*.txt")
        dialog.setFileMode(QFileDialog.ExistingFiles)
        dialog.filesSelected.connect(self.import_writing)
        dialog.open()

    def import_writing(self, paths: list[str]) -> None:
        assert self._workspace.person
        try:
            count = WordStore(self._workspace.person).import_writing(list(map(Path, paths)))
            self.message.setText(f"Learnt from {count} words.")
        except SpellerError as error:
            self.message.setText(str(error))

    def _ask_to_forget_all(self) -> None:
        question = "Forget every word and sentence that has been learnt from this person?"
        confirm(self, question, "Forget all", lambda: self._forget(None))

    def _drop_forgotten_sentences(self) -> None:
        assert self._workspace.person
        favourites = WordStore(self._workspace.person).load().favourite_sentences()
        left = [
            key.value for key in preferences.phrases(self._workspace.settings.writing, favourites)
        ]
        gone, self._offered = set(self._offered) - set(left), left
        lines = self.phrases.toPlainText().splitlines()
        self.phrases.setPlainText("\n".join(line for line in lines if line not in gone))

    def _forget(self, word: str | None) -> None:
        person = self._workspace.person
        assert person
        if word == "":
            self.message.setText("First type the word.")
            return
        try:
            WordStore(person).forget(word)
            self._workspace.choose(person)
            self._drop_forgotten_sentences()
            if word:
                self.blocked.setText(", ".join(filter(None, [self.blocked.text(), word.lower()])))
                self.word.clear()
            self.message.setText("Forgotten. The text and the recordings are as they were.")
        except SpellerError as error:
            self.message.setText(str(error))


def _latest_calls(person: Person) -> str:
    try:
        return "\n".join(reversed(read_log(person.folder)[-MOST_CALLS:]))
    except OSError as error:
        return f"The log cannot be read: {error.strerror}"

"""A person's settings, each with a line that explains it."""

from collections.abc import Iterable, Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from PyQt5.QtCore import Qt
from PyQt5.QtGui import QImageReader, QKeyEvent
from PyQt5.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDialog,
    QDoubleSpinBox,
    QFileDialog,
    QGridLayout,
    QLineEdit,
    QPlainTextEdit,
    QTabWidget,
    QWidget,
)

from speller.engine.layout import built_in_layouts, load_layout
from speller.engine.paradigms import PARADIGMS
from speller.engine.stimuli import STYLES
from speller.errors import SpellerError
from speller.system.login import start_at_login, starts_at_login
from speller.ui.widgets import STRETCH, button, column, confirm, form, label, panel, row
from speller.ui.workspace import Workspace
from speller.workflows.spelling import login_command
from speller.writing.language.predictors import BUILT_IN, DOWNLOAD
from speller.writing.settings import LANGUAGES

Rows = Mapping[str, tuple[str, QWidget, str]]  # by setting: its title, control and explanation


class SettingsDialog(QDialog):
    def __init__(self, workspace: Workspace, parent: QWidget) -> None:
        super().__init__(parent)
        self._workspace = workspace
        writing, stimuli = workspace.settings.writing, workspace.settings.stimuli
        layouts = _titled(built_in_layouts())
        pictures = {"": "Our drawing"}
        rate = _number(writing.error_rate or 0, 0, 0.5, 0.01)
        rate.setSpecialValueText("Automatic")
        self.writing: Rows = {
            "layout": ("Layout", _file_choice(layouts, writing.layout, "*.toml"), "The keys."),
            "language": ("Language", _choice(LANGUAGES, writing.language), "For suggestions."),
            "predictor": (
                "Better suggestions",
                _switch(writing.predictor != BUILT_IN),
                f"GPT-2, for English. One download of {DOWNLOAD}; no text leaves this computer.",
            ),
            "error_rate": ("Accepted errors", rate, "Lower is surer, but slower."),
            "learn": ("Keep learning", _switch(writing.learn), "Improves the model while in use."),
            "type_elsewhere": (
                "Type elsewhere",
                _switch(writing.type_elsewhere),
                "Also into the program that you click on.",
            ),
        }
        self.stimuli: Rows = {
            "paradigm": (
                "Pattern",
                _choice(_titled(PARADIGMS), stimuli.paradigm),
                "Which keys flash together.",
            ),
            "style": (
                "Style",
                _choice(_titled(STYLES), stimuli.style),
                "A face often gives the clearest response.",
            ),
            "picture": (
                "Face",
                _file_choice(pictures, stimuli.picture, "*.png *.jpg *.jpeg"),
                "A familiar one is best.",
            ),
            "on_ms": (
                "Flash, ms",
                _number(stimuli.on_ms, 15, 1000, 12.5),
                "How long a key is lit.",
            ),
            "off_ms": (
                "Gap, ms",
                _number(stimuli.off_ms, 15, 1000, 12.5),
                "Longer is calmer, and slower.",
            ),
            "size": (
                "Size",
                _number(stimuli.size, 0.3, 1, 0.1),
                "Smaller needs less eye movement.",
            ),
            "contrast": (
                "Contrast",
                _number(stimuli.contrast, 0.2, 1, 0.1),
                "Lower is gentler on the eyes.",
            ),
        }
        assert workspace.person
        care, self._login = workspace.settings.care, login_command(workspace.data, workspace.person)
        self.care: Rows = {
            "cut_off_s": (
                "Call after, s",
                _number(care.cut_off_s, 1, 600, 5),
                "The speller calls when the person has been unable to for so long.",
            ),
            "record": ("Record the EEG", _switch(care.record), "It takes about 45 MB an hour."),
            "login": (
                "Start at login",
                _switch(starts_at_login(self._login)),
                "For this person only. It waits for the amplifier, and restarts after a crash.",
            ),
        }
        self.phrases = QPlainTextEdit("\n".join(writing.phrases))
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
        self.tabs.addTab(_grid(self.writing, ""), "&Writing")
        self.tabs.addTab(_grid(self.stimuli, "After a change here, calibrate again."), "F&lashes")
        self.tabs.addTab(panel(words, margin=12), "&Phrases and words")
        self.tabs.addTab(_grid(self.care, ""), "&Unattended")
        layout = column(
            (self.tabs, 1), row((self.message, 1), button("Cancel", self.reject), self.save)
        )
        layout.setContentsMargins(12, 12, 12, 12)
        self.setLayout(layout)
        self.setWindowTitle("Settings")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(800, 440)

    def _save(self) -> None:
        settings, writing = self._workspace.settings, _values(self.writing)
        writing["error_rate"] = writing["error_rate"] or None
        named = settings.writing.predictor
        writing["predictor"] = (
            BUILT_IN if not writing["predictor"] else "gpt2" if named == BUILT_IN else named
        )
        writing["blocked"] = tuple(filter(None, map(str.strip, self.blocked.text().split(","))))
        care = _values(self.care)
        at_login = care.pop("login")
        lines = map(str.strip, self.phrases.toPlainText().splitlines())
        try:
            settings = replace(
                settings,
                writing=replace(settings.writing, **writing, phrases=tuple(filter(None, lines))),
                stimuli=replace(settings.stimuli, **_values(self.stimuli)),
                care=replace(settings.care, **care),
            )
            load_layout(settings.writing.layout)
            if (picture := settings.stimuli.picture) and not QImageReader(picture).canRead():
                raise SpellerError(f"{Path(picture).name} is not a picture that can be read")
            start_at_login(self._login, at_login)
        except SpellerError as error:
            self.message.setText(str(error))
        else:
            self._workspace.save(settings)
            self.accept()
            self._workspace.fetch_predictor()

    def keyPressEvent(self, event: QKeyEvent | None) -> None:
        """Enter in the field for a word forgets it, and does not close the dialog."""
        if not (self.word.hasFocus() and event and event.text() == "\r"):
            super().keyPressEvent(event)

    def _ask_for_writing(self) -> None:
        dialog = QFileDialog(self, "Choose text that this person wrote", filter="*.txt")
        dialog.setFileMode(QFileDialog.ExistingFiles)
        dialog.filesSelected.connect(self.import_writing)
        dialog.open()

    def import_writing(self, paths: list[str]) -> None:
        assert self._workspace.person
        try:
            count = self._workspace.person.import_writing(list(map(Path, paths)))
            self.message.setText(f"Learnt from {count} words.")
        except SpellerError as error:
            self.message.setText(str(error))

    def _ask_to_forget_all(self) -> None:
        question = "Forget every word and sentence that has been learnt from this person?"
        confirm(self, question, "Forget all", lambda: self._forget(None))

    def _forget(self, word: str | None) -> None:
        person = self._workspace.person
        assert person
        if word == "":
            self.message.setText("First type the word.")
            return
        try:
            person.forget(word)
            self._workspace.choose(person)
            if word:
                self.blocked.setText(", ".join(filter(None, [self.blocked.text(), word.lower()])))
                self.word.clear()
            self.message.setText("Forgotten. The text and the recordings are as they were.")
        except SpellerError as error:
            self.message.setText(str(error))


def _grid(rows: Rows, note: str) -> QWidget:
    grid = QGridLayout()
    for number, (title, control, explanation) in enumerate(rows.values()):
        control.setAccessibleName(title)
        control.setAccessibleDescription(explanation)
        for place, widget in enumerate((label(title), control, label(explanation, "note"))):
            grid.addWidget(widget, number, place)
    for place, share in enumerate((3, 4, 7)):
        grid.setColumnStretch(place, share)
    return panel(column(grid, STRETCH, label(note, "note")), margin=12)


def _values(rows: Rows) -> dict[str, Any]:
    def value(control: Any) -> Any:
        if isinstance(control, QComboBox):
            return control.currentData()
        return control.isChecked() if isinstance(control, QCheckBox) else control.value()

    return {name: value(control) for name, (_, control, _) in rows.items()}


def _titled(names: Iterable[str]) -> dict[str, str]:
    return {name: name.replace("-", " ").capitalize() for name in names}


def _choice(choices: Mapping[str, str], current: str) -> QComboBox:
    box = QComboBox()
    for value, text in choices.items():
        box.addItem(text, value)
    box.setCurrentIndex(box.findData(current))
    return box


def _file_choice(choices: Mapping[str, str], current: str, pattern: str) -> QComboBox:
    """The choices, and a last entry that asks for a file."""
    box = _choice({**choices, current: choices.get(current) or Path(current).name}, current)
    box.addItem("A file…")

    def take(path: str) -> None:
        box.insertItem(0, Path(path).name, path)
        box.setCurrentIndex(0)

    def ask() -> None:
        if box.currentData() is None:
            box.setCurrentIndex(box.findData(current))
            dialog = QFileDialog(box, "Choose a file", filter=pattern)
            dialog.fileSelected.connect(take)
            dialog.open()

    box.activated.connect(ask)
    return box


def _number(value: float, least: float, most: float, step: float) -> QDoubleSpinBox:
    box = QDoubleSpinBox()
    box.setDecimals(2 if step < 0.1 else 1)
    box.setRange(least, most)
    box.setSingleStep(step)
    box.setValue(value)
    return box


def _switch(on: bool) -> QCheckBox:
    box = QCheckBox()
    box.setChecked(on)
    return box

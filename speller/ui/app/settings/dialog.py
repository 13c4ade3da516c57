"""The dialog of a person's settings."""

from dataclasses import replace
from pathlib import Path
from typing import cast

from PyQt5.QtCore import Qt
from PyQt5.QtGui import QImageReader, QKeyEvent
from PyQt5.QtWidgets import (
    QComboBox,
    QDialog,
    QPlainTextEdit,
    QTabWidget,
    QWidget,
)

from speller.audio.voice import VoiceSettings
from speller.engine.layout import built_in_layouts
from speller.engine.paradigms import PARADIGMS, RSVP
from speller.engine.stimuli import STYLES
from speller.errors import SpellerError
from speller.languages import NONE, codes, load_language
from speller.people.model_store import ModelStore
from speller.people.person import Person
from speller.safety.call_log import read_log
from speller.safety.switch import LONG_S
from speller.system.keystrokes import typing_problem
from speller.system.login import start_at_login, starts_at_login
from speller.ui.app.settings import controls
from speller.ui.app.settings.contacts_tab import ContactsTab
from speller.ui.app.settings.controls import Rows
from speller.ui.app.settings.phrases_tab import PhrasesTab
from speller.ui.app.settings.switch_choice import SwitchChoice
from speller.ui.app.settings.voice_tab import VoiceTab
from speller.ui.app.settings.words_tab import WordsTab
from speller.ui.app.workspace import Workspace
from speller.ui.widgets.basics import button, capitalised, column, label, row
from speller.workflows.spelling import login_command
from speller.writing import night
from speller.writing.prediction.predictors import BUILT_IN, DOWNLOAD
from speller.writing.settings import Writing

MOST_CALLS = 500  # lines of the log
SWITCH = (
    "Press Choose, and then the person's switch. A press wakes or undoes, and holding it for "
    f"{LONG_S:g} s calls for help. A key that types nothing, such as F9, is best."
)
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
        cannot_type = typing_problem()
        self.writing: Rows = {
            "layout": (
                "Layout",
                controls.file_choice(layouts, writing.layout, "*.toml"),
                "For a bad day, “Yes no” has a few large keys.",
            ),
            "language": (
                "Language",
                controls.choice(languages, writing.language),
                "Of the keys, the voice and the suggestions.",
            ),
            "sentence_case": (
                "Capitals",
                controls.tick(writing.sentence_case),
                "At the start of a sentence, and in names.",
            ),
            "pause_s": (
                "Pause, s",
                controls.number(writing.pause_s, 1, 10, 0.5),
                "Before each selection. The person can change it too.",
            ),
            "predictor": (
                "Better suggestions",
                controls.tick(writing.predictor != BUILT_IN),
                f"GPT-2, for English. One download of {DOWNLOAD}; no text leaves this computer.",
            ),
            "error_rate": ("Accepted errors", rate, "Lower is surer, but slower."),
            "learn": (
                "Keep learning",
                controls.tick(writing.learn),
                "Improves the model while in use.",
            ),
            "visitors": (
                "Visitors",
                controls.tick(writing.visitors),
                "Hides their history and own words. The person can change it too.",
            ),
            "type_elsewhere": (
                "Type elsewhere",
                controls.tick(writing.type_elsewhere, possible=not cannot_type),
                f"Not here: {cannot_type}."
                if cannot_type
                else "Also into the program that you click on.",
            ),
            "send_enter": (
                "Send Enter",
                controls.tick(writing.send_enter, possible=not cannot_type),
                "New line presses Enter there, which may send or run things.",
            ),
        }
        self.voice = VoiceTab(writing, self._voice)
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
                controls.tick(care.record),
                "It takes about 45 MB an hour.",
            ),
            "login": (
                "Start at login",
                controls.tick(starts_at_login(self._login)),
                "For this person only. It waits for the amplifier, and restarts after a crash.",
            ),
        }
        self.night: Rows = {
            "night_hours": (
                "Night",
                controls.text(writing.night_hours, "such as 22:00-07:00"),
                "In these hours, rest is dark. The person can also choose Night in the menu.",
            ),
            "night_brightness": (
                "Its brightness",
                controls.number(writing.night_brightness, night.DIMMEST, night.BRIGHTEST, 0.05),
                "A dim flash may work less well: press Check at night in step 5.",
            ),
        }
        self.switch = SwitchChoice(care.switch)
        switch = {"switch": ("Switch", self.switch, SWITCH)}
        self.phrases = PhrasesTab(workspace.person, writing)
        self.words = WordsTab(workspace.person, writing)
        self.words.changed.connect(self._follow_the_words)
        self.contacts = ContactsTab(workspace.person, writing.language)
        cast(QComboBox, self.stimuli["picture"][1]).currentIndexChanged.connect(self._show_face)
        self.calls = QPlainTextEdit(_latest_calls(workspace.person))
        self.calls.setReadOnly(True)
        self.calls.setAccessibleName("The log of calls")
        self.calls.setPlaceholderText("There has been no call.")
        calls = label("The log of calls, the latest first", "heading"), (self.calls, 100)
        again = label("After a change here, calibrate again.", "note")
        self.tabs = QTabWidget()
        for title, tab in {
            "&Writing": controls.grid(self.writing),
            "&Voice": self.voice,
            "F&lashes": controls.grid(self.stimuli, again),
            "&Phrases": self.phrases,
            "Learnt wor&ds": self.words,
            "&Night and switch": controls.grid({**self.night, **switch}),
            "&Unattended": controls.grid(self.care, *calls),
            "&Contacts": self.contacts,
        }.items():
            self.tabs.addTab(tab, title)
        self.message = label(role="warning")
        self.cancel = button("Cancel", self.reject)
        self.save = button("&Save", self._save, "primary")
        self.save.setDefault(True)
        layout = column((self.tabs, 1), row((self.message, 1), self.cancel, self.save))
        layout.setContentsMargins(12, 12, 12, 12)
        self.setLayout(layout)
        self.setWindowTitle("Settings")
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.resize(1000, 560)

    def _writing(self) -> Writing:
        before = self._workspace.settings.writing
        chosen = controls.values({**self.writing, **self.voice.rows, **self.night})
        chosen["error_rate"] = chosen["error_rate"] or None
        named = "gpt2" if before.predictor == BUILT_IN else before.predictor
        chosen["predictor"] = named if chosen["predictor"] else BUILT_IN
        return self.phrases.applied_to(replace(before, **chosen, blocked=self.words.blocked_words))

    def _voice(self) -> VoiceSettings:
        chosen = controls.values({"language": self.writing["language"], **self.voice.rows})
        return Writing(**chosen).voice_settings

    def _follow_the_words(self) -> None:
        assert self._workspace.person
        self._workspace.choose(self._workspace.person)
        self.phrases.drop_forgotten_sentences()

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
                care=replace(before.care, **care, switch=self.switch.value()),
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
            self.message.setText(capitalised(error))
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
        """Enter blocks a word or adds a contact in their fields, and does not close the dialog."""
        has_own_use = self.words.word.hasFocus() or self.tabs.currentWidget() is self.contacts
        if not (has_own_use and event and event.text() == "\r"):
            super().keyPressEvent(event)


def _latest_calls(person: Person) -> str:
    try:
        return "\n".join(reversed(read_log(person.folder)[-MOST_CALLS:]))
    except OSError as error:
        return f"The log cannot be read: {error.strerror}"

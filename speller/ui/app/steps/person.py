"""Step 1: choose, add, rename, export or delete a person."""

import logging
import re
from collections.abc import Callable
from functools import partial
from pathlib import Path

from PyQt5.QtCore import Qt, QUrl
from PyQt5.QtGui import QDesktopServices
from PyQt5.QtWidgets import QFileDialog, QInputDialog, QLineEdit, QListWidget, QListWidgetItem

from acquisition import read_recording
from speller.errors import SpellerError
from speller.people import transfer
from speller.people.model_store import ModelStore
from speller.people.person import Person
from speller.people.recording_store import RecordingStore
from speller.people.settings import Settings
from speller.ui.app.settings.dialog import SettingsDialog
from speller.ui.app.steps.page import StepPage
from speller.ui.app.workspace import Step, Workspace
from speller.ui.widgets.basics import (
    STRETCH,
    button,
    column,
    confirm,
    emphasise,
    label,
    listing,
    row,
)
from speller.workflows import managing_people
from speller.writing.settings import Writing

log = logging.getLogger(__name__)


def open_report(path: Path) -> None:
    if not (path.exists() and QDesktopServices.openUrl(QUrl.fromLocalFile(str(path.resolve())))):
        log.warning("The report could not be opened. It belongs at %s", path)


def describe(path: Path) -> str:
    """The date, time and kind that are in the name of a model or a recording."""
    parts = re.search(r"(\d{4}-\d\d-\d\d)_(\d\d)(\d\d)\d\d[\d_]*(\D*)$", path.stem)
    return f"{parts[1]}  {parts[2]}:{parts[3]}  {parts[4]}".strip() if parts else path.name


class PersonStep(StepPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._everyone: list[Person] = []
        self.people = listing("People")
        self.models, self.recordings = listing("Calibrations"), listing("Recordings")
        self.name = QLineEdit()
        self.name.setPlaceholderText("A new person's name")
        self.name.setAccessibleName(self.name.placeholderText())
        self.add = button("&Add", self._add)
        self.rename = button("Rena&me…", self._ask_for_name)
        self.export = button("E&xport…", self._ask_where_to_export)
        self.import_person = button("&Import…", self._ask_what_to_import)
        self.remove = button("De&lete…", self._ask_to_remove)
        self.settings = button("Se&ttings", self._edit_settings)
        self.report = button("&Report", self._open_report)
        self.use = button("&Use", self._use)
        self.delete = button("&Delete old…", self._ask_to_delete)
        self.space = label("Recordings", "heading")
        self.replay = button("Re&play", self._replay)
        self.next = button("&Next: amplifier", lambda: workspace.go.emit(Step.AMPLIFIER))
        self.spell = button("&Spell with the last set-up", self._spell, "primary")
        self.name.returnPressed.connect(self._add)
        self.people.currentRowChanged.connect(self._choose)
        past = column(
            row((label("Calibrations", "heading"), 1), self.use, self.report),
            (self.models, 1),
            row((self.space, 1), self.delete, self.replay),
            (self.recordings, 1),
        )
        who = column(
            label("Who is spelling?", "title"),
            (self.people, 1),
            row(self.name, self.add),
            row(self.rename, self.export, self.import_person, self.remove),
        )
        self.arrange(
            (row((who, 1), (past, 1), gap=24), 1),
            row(self.settings, STRETCH, self.next, self.spell),
        )

    def missing(self) -> str:
        return ""

    def enter(self) -> None:
        self._everyone = self.workspace.data.people()
        names = [person.name for person in self._everyone]
        current = self.workspace.person and self.workspace.person.name
        self.people.clear()
        self.people.addItems(names)
        self.people.setCurrentRow(names.index(current) if current in names else 0)
        self._show_past()
        (self.people if names else self.name).setFocus()

    def _add(self) -> None:
        try:
            person = self.workspace.data.person(self.name.text())
            if not person.folder.exists():
                person.save_settings(Settings(writing=Writing(sentence_case=True)))
        except SpellerError as error:
            log.warning("%s", error)
            return
        self.name.clear()
        self.workspace.choose(person)
        self.enter()
        self.next.setFocus()

    def _ask_for_name(self) -> None:
        assert self.workspace.person
        dialog = QInputDialog(self)
        dialog.setWindowTitle("Rename")
        dialog.setLabelText("The new name")
        dialog.setTextValue(self.workspace.person.name)
        dialog.textValueSelected.connect(partial(self._change, "Renaming", managing_people.rename))
        dialog.open()

    def _ask_where_to_export(self) -> None:
        person = self.workspace.person
        assert person
        dialog = QFileDialog(
            self, "Export", str(Path.home() / f"{person.folder.name}.zip"), "*.zip"
        )
        dialog.setAcceptMode(QFileDialog.AcceptSave)
        dialog.setOption(QFileDialog.DontConfirmOverwrite)  # nothing is overwritten
        dialog.fileSelected.connect(partial(self._change, "Exporting", managing_people.export))
        dialog.open()

    def _ask_what_to_import(self) -> None:
        dialog = QFileDialog(self, "Choose an exported person", str(Path.home()), "*.zip")
        dialog.setFileMode(QFileDialog.ExistingFile)
        dialog.fileSelected.connect(self._import)
        dialog.open()

    def _import(self, path: str) -> None:
        work = partial(transfer.import_person, self.workspace.data, Path(path))
        self.workspace.jobs.run("Importing", work, self._show_person)

    def _ask_to_remove(self) -> None:
        assert self.workspace.person
        question = (
            f"Delete {self.workspace.person.name}, with all their text, calibrations and "
            "recordings? This cannot be undone. Export keeps a copy."
        )
        confirm(self, question, "Delete", partial(self._change, "Deleting", managing_people.delete))

    def _change(self, doing: str, change: Callable[..., Person | None], *arguments: str) -> None:
        def work() -> Person | None:
            if change is not managing_people.export:
                self.workspace.refuse_if_watched()
            return change(self.workspace.data, self.workspace.person, *arguments)

        self.workspace.jobs.run(doing, work, self._show_person)

    def _show_person(self, person: Person | None) -> None:
        self.workspace.person = None
        if person:
            self.workspace.choose(person)
        self.enter()

    def _choose(self, index: int) -> None:
        if index >= 0:
            try:
                self.workspace.choose(self._everyone[index])
            except SpellerError as error:
                self.workspace.person = None
                log.warning("%s", error)
            self._show_past()

    def _show_past(self) -> None:
        person = self.workspace.person
        in_use = ModelStore(person).in_use() if person else None
        recordings = RecordingStore(person).paths() if person else []
        _fill(self.models, ModelStore(person).paths() if person else [], in_use)
        _fill(self.recordings, recordings)
        self.space.setText(f"Recordings: {_megabytes(recordings)}")
        for widget in (self.settings, self.next, self.rename, self.export, self.remove):
            widget.setEnabled(person is not None)
        for widget in (self.use, self.report):
            widget.setEnabled(self.models.count() > 0)
        for widget in (self.delete, self.replay):
            widget.setEnabled(bool(recordings))
        self.spell.setEnabled(bool(in_use and self.workspace.settings.setup))
        emphasise(self.next, not self.spell.isEnabled())

    def _edit_settings(self) -> None:
        SettingsDialog(self.workspace, self).open()

    def _open_report(self) -> None:
        """Open the chosen model's report. For a refitted model, that of its calibration."""
        assert self.workspace.person
        rows = range(self.models.currentRow(), self.models.count())
        reports = [
            ModelStore(self.workspace.person).report_path(_path(self.models, n)) for n in rows
        ]
        open_report(next(filter(Path.exists, reports), reports[0]))

    def _use(self) -> None:
        self.workspace.use_model(_path(self.models, self.models.currentRow()))
        self._show_past()

    def _ask_to_delete(self) -> None:
        rows = range(self.recordings.currentRow(), self.recordings.count())
        paths = [_path(self.recordings, number) for number in rows]
        question = (
            f"Delete the recording of {describe(paths[0])} and the {len(paths) - 1} before it "
            f"({_megabytes(paths)})? The text and the calibrations stay."
        )
        confirm(self, question, "Delete", partial(self._delete, paths))

    def _delete(self, paths: list[Path]) -> None:
        assert self.workspace.person
        try:
            RecordingStore(self.workspace.person).delete(paths)
        except SpellerError as error:
            log.warning("%s", error)
        self._show_past()

    def _replay(self) -> None:
        path = _path(self.recordings, self.recordings.currentRow())
        self.workspace.open_recording(partial(read_recording, path), Step.SPELLING)

    def _spell(self) -> None:
        assert self.workspace.settings.setup
        self.workspace.connect_to(self.workspace.settings.setup, Step.SPELLING)


def _fill(widget: QListWidget, paths: list[Path], in_use: Path | None = None) -> None:
    widget.clear()
    for path in reversed(paths):
        text = describe(path) + "   ✓ in use" * (path == in_use)
        QListWidgetItem(text, widget).setData(Qt.ItemDataRole.UserRole, path)
    widget.setCurrentRow(paths[::-1].index(in_use) if in_use in paths else 0)


def _megabytes(paths: list[Path]) -> str:
    return f"{sum(path.stat().st_size for path in paths) / 1e6:,.0f} MB"


def _path(widget: QListWidget, index: int) -> Path:
    item = widget.item(index)
    assert item
    return Path(item.data(Qt.ItemDataRole.UserRole))

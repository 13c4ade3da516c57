"""Step 2: where the EEG comes from."""

import logging
from dataclasses import replace
from functools import partial
from pathlib import Path

from PyQt5.QtWidgets import QCheckBox, QFileDialog, QLineEdit

from acquisition import AcquisitionError, Montage, Setup, read_recording
from acquisition.sources.base import NO_STREAM_ADVICE
from acquisition.sources.discovery import Found, brainflow_boards, lsl_streams
from speller.ui.steps.page import StepPage
from speller.ui.widgets import STRETCH, button, column, form, label, listing, row
from speller.ui.workspace import Step, Workspace

log = logging.getLogger(__name__)

NONE_FOUND = f"No amplifier was found. Choose a board, or search again. {NO_STREAM_ADVICE}"


class AmplifierStep(StepPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._sources: list[str] = []
        self.choices = listing("Amplifiers")
        self.status = label(role="note")
        self.options = _field("for a board, such as serial_port=COM3")
        self.names = _field("as sent, or such as Fz, Cz, Pz")
        self.channels = _field("all of them")
        self.reference = _field("the amplifier's own, or such as M1, M2")
        self.unit = _field("as declared, or V, mV, uV, or µV per count")
        self.markers = QCheckBox("Publish markers over &LSL")
        self.search = button("Search a&gain", self._search)
        self.connect = button("&Connect", self._connect, "primary")
        self.choices.currentRowChanged.connect(self._show_setup)
        self.choices.itemActivated.connect(self._connect)
        fields = {
            "Options": self.options,
            "Rename to": self.names,
            "Use only": self.channels,
            "Reference": self.reference,
            "Unit": self.unit,
        }
        details = column(
            label("Seldom needed", "heading"),
            form(fields),
            self.markers,
            label("For LabRecorder. They tell the network what is typed.", "note"),
            STRETCH,
        )
        found = column(label("Which amplifier?", "title"), (self.choices, 1), self.status)
        recording = button("&Replay a recording…", self._ask_for_recording)
        self.arrange(
            (row((found, 1), (details, 1), gap=24), 1),
            row(self.search, recording, STRETCH, self.connect),
        )

    def obstacle(self) -> str:
        return "" if self.workspace.person else super().obstacle()

    def enter(self) -> None:
        self._sources = []
        self._list(([], []))
        self._search()
        self.choices.setFocus()

    def open_recording(self, path: str) -> None:
        self.workspace.open_recording(partial(read_recording, Path(path)), Step.CALIBRATION)

    def _search(self) -> None:
        def found(result: tuple[list[Found], list[Found]]) -> None:
            self._list(result)
            self.status.setText(f"Found over LSL: {len(result[0])}" if result[0] else NONE_FOUND)

        self.status.setText("Searching…")
        self.workspace.jobs.run("", lambda: (lsl_streams(), brainflow_boards()), found)

    def _list(self, found: tuple[list[Found], list[Found]]) -> None:
        streams, boards = found
        last = self.workspace.settings.setup
        entries = {last.source: f"{last.source} (used last)"} if last else {}
        entries |= {
            s.source: f"{s.source[4:]}: {s.channels} channels, {s.rate_hz:g} Hz" for s in streams
        }
        entries["simulated"] = "Simulated person, to try the program"
        entries |= {
            board.source: f"BrainFlow: {board.source.partition(':')[2]}" for board in boards
        }
        chosen = self._sources[self.choices.currentRow()] if self._sources else ""
        untouched = not last and chosen == "simulated" and streams
        self._sources = list(entries)
        # What the operator has begun to type stays, unless the choice changes.
        self.choices.blockSignals(True)
        self.choices.clear()
        self.choices.addItems(entries.values())
        keep = chosen in entries and not untouched
        self.choices.setCurrentRow(self._sources.index(chosen) if keep else 0)
        self.choices.blockSignals(False)
        if not keep:
            self._show_setup()

    def _remembered(self) -> Setup:
        source, last = self._sources[self.choices.currentRow()], self.workspace.settings.setup
        return last if last and last.source == source else Setup(source)

    def _show_setup(self) -> None:
        setup = self._remembered()
        self.options.setText(", ".join(f"{name}={v}" for name, v in setup.options.items()))
        for name in ("names", "channels", "reference"):
            getattr(self, name).setText(", ".join(getattr(setup.montage, name)))
        self.unit.setText(setup.montage.unit)
        self.markers.setChecked(setup.markers)

    def _connect(self) -> None:
        setup = self._remembered()
        names, channels, reference = map(_entries, (self.names, self.channels, self.reference))
        try:
            montage = Montage(setup.montage.preset, names, channels, reference, self.unit.text())
            options = dict(entry.split("=", 1) for entry in _entries(self.options))
        except AcquisitionError as error:
            log.warning("%s", error)
        except ValueError:
            log.warning("Write each option as name=value, with commas between them.")
        else:
            setup = replace(
                setup, montage=montage, options=options, markers=self.markers.isChecked()
            )
            self.workspace.connect_to(setup, Step.SIGNAL)

    def _ask_for_recording(self) -> None:
        dialog = QFileDialog(self, "Choose a recording", str(self.workspace.data.root))
        dialog.setFileMode(QFileDialog.ExistingFile)
        dialog.fileSelected.connect(self.open_recording)
        dialog.open()


def _entries(field: QLineEdit) -> tuple[str, ...]:
    return tuple(filter(None, map(str.strip, field.text().split(","))))


def _field(hint: str) -> QLineEdit:
    field = QLineEdit()
    field.setPlaceholderText(hint)
    return field

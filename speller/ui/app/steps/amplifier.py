"""Step 2: choose an amplifier or a recording."""

import logging
from dataclasses import replace
from functools import partial
from pathlib import Path

from PyQt5.QtCore import Qt
from PyQt5.QtGui import QColor
from PyQt5.QtWidgets import QCheckBox, QFileDialog, QLineEdit, QListWidgetItem

from acquisition import AcquisitionError, Montage, Setup, read_recording
from acquisition.boards import OTHER_MAKERS, maker_and_product
from acquisition.sources.base import NO_STREAM_ADVICE
from acquisition.sources.discovery import Found, brainflow_boards, lsl_streams
from speller.ui.app.steps.page import StepPage
from speller.ui.app.workspace import Step, Workspace
from speller.ui.widgets import theme
from speller.ui.widgets.basics import STRETCH, button, column, entries_of, form, label, listing, row

log = logging.getLogger(__name__)

SIMULATED = "simulated"
NONE_FOUND = f"No amplifier was found. Search again, or press Other amplifier. {NO_STREAM_ADVICE}"


class AmplifierStep(StepPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self._sources: list[str] = []
        self._streams: list[Found] = []
        self._boards: list[Found] = []
        self.choices = listing("Amplifiers")
        self.status = label(role="note")
        self.options = _field("for a board, such as serial_port=COM3")
        self.names = _field("as sent, or such as Fz, Cz, Pz")
        self.channels = _field("all of them")
        self.reference = _field("the amplifier's own, or such as M1, M2")
        self.unit = _field("as declared, or V, mV, uV, or µV per count")
        self.markers = QCheckBox("Publish markers over &LSL")
        self.search = button("Search a&gain", self._search)
        self.other = button("&Other amplifier", self._show_boards)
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
        self.replay = button("&Replay a recording…", self._ask_for_recording)
        self.arrange(
            (row((found, 1), (details, 1), gap=24), 1),
            row(self.search, self.other, self.replay, STRETCH, self.connect),
        )

    def missing(self) -> str:
        return "" if self.workspace.person else super().missing()

    def enter(self) -> None:
        self._sources, self._streams, self._boards = [], [], []
        self.other.setEnabled(True)
        self._list()
        self._search()
        (self.choices if self._source else self.search).setFocus()

    def open_recording(self, path: str) -> None:
        self.workspace.open_recording(partial(read_recording, Path(path)), Step.CALIBRATION)

    def _search(self) -> None:
        def found(streams: list[Found]) -> None:
            self._streams = streams
            self._list()
            self.status.setText(f"Found over LSL: {len(streams)}" if streams else NONE_FOUND)

        self.status.setText("Searching…")
        self.workspace.jobs.run("", lsl_streams, found)

    def _show_boards(self) -> None:
        """Those that BrainFlow knows. They cannot be searched for, and there are dozens."""

        def found(boards: list[Found]) -> None:
            self._boards = boards
            self._list()

        self.choices.setFocus()
        self.other.setEnabled(False)
        self.workspace.jobs.run("", brainflow_boards, found)

    def _list(self) -> None:
        """Fill the list. The last amplifier is selected, or else the first stream, but no board."""
        last, chosen = self.workspace.settings.setup, self._source
        likely = [*([last.source] if last else []), *(stream.source for stream in self._streams)]
        self._sources = []
        # What the operator has begun to type stays, unless the choice changes.
        self.choices.blockSignals(True)
        self.choices.clear()
        for heading, entries in _groups(last, self._streams, self._boards).items():
            item = QListWidgetItem(heading, self.choices)
            item.setFlags(Qt.ItemFlag.NoItemFlags)
            item.setFont(theme.font(15, bold=True))
            item.setForeground(QColor(theme.ACCENT))
            self.choices.addItems(f"   {text}" for text in entries.values())
            self._sources += ["", *entries]
        keep = bool(chosen) and chosen in self._sources
        wanted = chosen if keep else next(iter(likely), None)
        self.choices.setCurrentRow(self._sources.index(wanted) if wanted else -1)
        self.choices.blockSignals(False)
        if not keep:
            self._show_setup()

    @property
    def _source(self) -> str:
        row = self.choices.currentRow()
        return self._sources[row] if 0 <= row < len(self._sources) else ""

    def _remembered(self) -> Setup:
        source, last = self._source, self.workspace.settings.setup
        return last if last and last.source == source else Setup(source or SIMULATED)

    def _show_setup(self) -> None:
        setup = self._remembered()
        self.connect.setEnabled(bool(self._source))
        self.options.setText(", ".join(f"{name}={v}" for name, v in setup.options.items()))
        for name in ("names", "channels", "reference"):
            getattr(self, name).setText(", ".join(getattr(setup.montage, name)))
        self.unit.setText(setup.montage.unit)
        self.markers.setChecked(setup.markers)

    def _connect(self) -> None:
        setup = self._remembered()
        names, channels, reference = map(entries_of, (self.names, self.channels, self.reference))
        try:
            montage = Montage(setup.montage.preset, names, channels, reference, self.unit.text())
            options = dict(entry.split("=", 1) for entry in entries_of(self.options))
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


def _groups(
    last: Setup | None, streams: list[Found], boards: list[Found]
) -> dict[str, dict[str, str]]:
    """For each heading of the list, its sources and their titles."""
    groups = {
        "Used last": {last.source: _title(last.source)} if last else {},
        "Found just now": {
            s.source: f"{_title(s.source)}: {s.channels} channels, {s.rate_hz:g} Hz"
            for s in streams
        },
        "To practise, with no amplifier": {}
        if last and last.source == SIMULATED
        else {SIMULATED: _title(SIMULATED)},
    }
    named = sorted((*maker_and_product(b.source.partition(":")[2]), b.source) for b in boards)
    for maker, product, source in sorted(named, key=lambda n: (n[0] == OTHER_MAKERS, n[0].lower())):
        groups.setdefault(maker, {})[source] = product
    return {heading: entries for heading, entries in groups.items() if entries}


def _title(source: str) -> str:
    kind, _, name = source.partition(":")
    if kind == "brainflow":
        return " ".join(maker_and_product(name)).removeprefix(OTHER_MAKERS).strip()
    return "A simulated person" if kind == SIMULATED else name or source


def _field(hint: str) -> QLineEdit:
    field = QLineEdit()
    field.setPlaceholderText(hint)
    return field

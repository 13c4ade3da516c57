"""The controls of the settings dialog, and the table that lays them out."""

from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from PyQt5.QtWidgets import (
    QCheckBox,
    QComboBox,
    QDoubleSpinBox,
    QFileDialog,
    QGridLayout,
    QLineEdit,
    QWidget,
)

from speller.ui.widgets.basics import STRETCH, Part, column, label, panel

Rows = Mapping[str, tuple[str, QWidget, str]]  # by setting: its title, control and explanation


def grid(rows: Rows, *below: Part) -> QWidget:
    table = QGridLayout()
    for line, (title, control, explanation) in enumerate(rows.values()):
        control.setAccessibleName(title)
        control.setAccessibleDescription(explanation)
        for place, widget in enumerate((label(title), control, label(explanation, "note"))):
            table.addWidget(widget, line, place)
    for place, share in enumerate((3, 4, 7)):
        table.setColumnStretch(place, share)
    return panel(column(table, STRETCH, *below), margin=12)


def values(rows: Rows) -> dict[str, Any]:
    def value(control: Any) -> Any:
        if isinstance(control, QComboBox):
            return control.currentData()
        if isinstance(control, QLineEdit):
            return control.text().strip()
        return control.isChecked() if isinstance(control, QCheckBox) else control.value()

    return {name: value(control) for name, (_, control, _) in rows.items()}


def titled(names: Iterable[str]) -> dict[str, str]:
    return {name: name.replace("-", " ").capitalize() for name in names}


def choice(choices: Mapping[str, str], current: str) -> QComboBox:
    box = QComboBox()
    for value, title in choices.items():
        box.addItem(title, value)
    box.setCurrentIndex(box.findData(current))
    return box


def file_choice(choices: Mapping[str, str], current: str, pattern: str) -> QComboBox:
    """A list of the choices, whose last entry opens a file dialog."""
    box = choice({**choices, current: choices.get(current) or Path(current).name}, current)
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


def number(value: float, least: float, most: float, step: float) -> QDoubleSpinBox:
    box = QDoubleSpinBox()
    box.setDecimals(2 if step < 0.1 else 1)
    box.setRange(least, most)
    box.setSingleStep(step)
    box.setValue(value)
    return box


def text(value: str, hint: str) -> QLineEdit:
    field = QLineEdit(value)
    field.setPlaceholderText(hint)
    return field


def tick(on: bool, *, possible: bool = True) -> QCheckBox:
    """One that is not `possible` can only be cleared."""
    box = QCheckBox()
    box.setChecked(on)
    box.setEnabled(possible or on)
    box.toggled.connect(lambda: box.setEnabled(possible))
    return box

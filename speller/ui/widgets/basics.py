"""Labels, buttons and layouts. Every label is made here, so no text is ever read as markup."""

from collections.abc import Callable, Mapping
from typing import TypeVar

from PyQt5.QtCore import Qt
from PyQt5.QtGui import QColor, QMouseEvent, QPalette
from PyQt5.QtWidgets import (
    QBoxLayout,
    QFormLayout,
    QHBoxLayout,
    QLabel,
    QLayout,
    QLineEdit,
    QListWidget,
    QMessageBox,
    QPushButton,
    QVBoxLayout,
    QWidget,
)

SAFETY = (
    "Flashing lights can cause seizures. Do not use this with photosensitive epilepsy. "
    "This is not a medical device: never rely on it alone to call for help. "
    "Escape stops the flashing."
)
STRETCH = None

Part = QWidget | QLayout | tuple[QWidget | QLayout, int] | None
Box = TypeVar("Box", bound=QBoxLayout)


class _Button(QPushButton):
    def mouseDoubleClickEvent(self, event: QMouseEvent | None) -> None:
        """Ignored: the first click may have pressed Stop, on the page that was here before."""


def label(text: str = "", role: str = "") -> QLabel:
    made = QLabel(text)
    made.setTextFormat(Qt.TextFormat.PlainText)
    made.setWordWrap(True)
    made.setMinimumWidth(40)  # a long name is cut short, rather than widen the window
    made.setProperty("role", role)
    return made


def button(text: str, action: Callable[[], object], role: str = "") -> QPushButton:
    made = _Button(text)
    made.setProperty("role", role)
    made.setAutoDefault(True)  # Enter presses it, as Space does
    made.clicked.connect(lambda: action())  # type: ignore[arg-type]
    return made


def emphasise(widget: QWidget, on: bool) -> None:
    restyle(widget, "primary" if on else "")


def restyle(widget: QWidget, role: str) -> None:
    widget.setProperty("role", role)
    if style := widget.style():
        style.polish(widget)


def capitalised(words: object) -> str:
    """An error's message, to stand alone. Unlike `str.capitalize`, it leaves the rest as it is."""
    return str(words)[:1].upper() + str(words)[1:]


def entries_of(field: QLineEdit) -> tuple[str, ...]:
    """What stands between its commas."""
    return tuple(filter(None, map(str.strip, field.text().split(","))))


def tell(status: QLabel, words: str, *, failed: bool = False) -> None:
    """Only a failure is amber."""
    status.setText(words)
    restyle(status, "warning" if failed else "note")


def fill(widget: QWidget, colour: str) -> None:
    palette = widget.palette()
    palette.setColor(QPalette.Window, QColor(colour))
    widget.setPalette(palette)
    widget.setAutoFillBackground(True)


def make_primary(first: QWidget, other: QWidget) -> None:
    """Emphasise and focus `first`, and take the emphasis from `other`."""
    emphasise(first, True)
    emphasise(other, False)
    first.setFocus()


def confirm(parent: QWidget, question: str, verb: str, action: Callable[[], object]) -> None:
    """Ask before something that cannot be undone. Enter and Escape both cancel."""
    box = QMessageBox(QMessageBox.Icon.Warning, verb, question, QMessageBox.Cancel, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
    box.addButton(button(verb, action), QMessageBox.ButtonRole.DestructiveRole)
    box.setDefaultButton(QMessageBox.Cancel)
    box.open()


def listing(name: str) -> QListWidget:
    made = QListWidget()
    made.setAccessibleName(name)
    made.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    made.setMinimumHeight(60)
    return made


def form(fields: Mapping[str, QWidget]) -> QFormLayout:
    made = QFormLayout()
    for name, field in fields.items():
        field.setAccessibleName(name)
        made.addRow(name, field)
    return made


def row(*parts: Part, gap: int = 10) -> QHBoxLayout:
    """Parts side by side. A part may come with its share of the spare room."""
    return _fill(QHBoxLayout(), parts, gap)


def column(*parts: Part, gap: int = 10) -> QVBoxLayout:
    return _fill(QVBoxLayout(), parts, gap)


def _fill(box: Box, parts: tuple[Part, ...], gap: int) -> Box:
    box.setContentsMargins(0, 0, 0, 0)
    box.setSpacing(gap)
    for entry in parts:
        part, share = entry if isinstance(entry, tuple) else (entry, 0)
        if part is STRETCH:
            box.addStretch(1)
        elif isinstance(part, QLayout):
            box.addLayout(part, share)
        else:
            box.addWidget(part, share)
    return box


def panel(layout: QLayout, margin: int = 0) -> QWidget:
    made = QWidget()
    layout.setContentsMargins(margin, margin, margin, margin)
    made.setLayout(layout)
    return made

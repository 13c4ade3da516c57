"""Shows in large type the words that no voice could speak."""

from PyQt5.QtCore import pyqtSignal
from PyQt5.QtWidgets import QFrame

from speller.ui.widgets.basics import button, label, row

MOST_SHOWN = 400


class UnspokenWords(QFrame):
    """Hidden until it has words, and again after OK or when later words have been spoken."""

    _arrived = pyqtSignal(str)

    def __init__(self) -> None:
        super().__init__()
        self.message = label(role="on amber")
        self._arrived.connect(self._display)
        self.setProperty("role", "banner")
        layout = row((self.message, 1), button("OK", self.hide))
        layout.setContentsMargins(12, 4, 4, 4)
        self.setLayout(layout)
        self.hide()

    def show_words(self, text: str) -> None:
        """Or with "", none. It may be called on any thread."""
        self._arrived.emit(text)

    def _display(self, text: str) -> None:
        self.message.setStyleSheet(f"font-size: {56 if len(text) < 70 else 30}px; font-weight: 600")
        self.message.setText(text if len(text) <= MOST_SHOWN else f"…{text[-MOST_SHOWN:]}")
        self.setVisible(bool(text))

"""Words that can be read across the room."""

from PyQt5.QtCore import QRectF, Qt
from PyQt5.QtGui import QColor, QPainter, QPaintEvent
from PyQt5.QtWidgets import QWidget

from speller.ui.user_screen.keys import draw_fitted
from speller.ui.widgets import theme


class Sign(QWidget):
    """Hidden while it has no `words`."""

    def __init__(self) -> None:
        super().__init__()
        self.words = ""
        self.hide()

    def show_words(self, words: str) -> None:
        if words != self.words:
            self.words = words
            self.setVisible(bool(words))
            self.update()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        box = QRectF(self.rect()).adjusted(16, 0, -16, 0)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.CALM))
            painter.setPen(QColor(theme.TEXT))
            draw_fitted(painter, self.words, box, 0.8 * box.height(), Qt.AlignmentFlag.AlignCenter)

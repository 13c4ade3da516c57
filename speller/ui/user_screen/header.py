"""The top of the person's screen: their message, what they have just said, and the guidance."""

from typing import NamedTuple

from PyQt5.QtCore import QRectF, Qt
from PyQt5.QtGui import QColor, QFontMetricsF, QPainter, QPaintEvent
from PyQt5.QtWidgets import QWidget

from speller.ui.user_screen.keys import draw_fitted
from speller.ui.widgets import theme

_LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap
_RIGHT = _LEFT | Qt.AlignmentFlag.AlignRight


class Lines(NamedTuple):
    """`answer` stands beside the `text`, and the carer's `tag` beside the `guidance`."""

    text: str = ""
    text_colour: str = theme.TEXT
    answer: str = ""
    guidance: str = ""
    guidance_colour: str = theme.ACCENT
    tag: str = ""
    tag_colour: str = theme.MUTED
    brightness: float = 1.0


class Header(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.lines = Lines()
        self.setMinimumHeight(84)

    def show_lines(self, lines: Lines) -> None:
        if lines != self.lines:
            self.lines = lines
            self.update()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        width, height, lines = self.width() - 32, self.height(), self.lines
        tag_size = 0.12 * height
        tag_width = 1.1 * QFontMetricsF(theme.font(tag_size)).horizontalAdvance(lines.tag)
        answer_width = width * bool(lines.answer) * (0.42 if lines.text else 1)
        message = QRectF(16, 0.03 * height, width - answer_width, 0.69 * height)
        answer = QRectF(message.right(), message.top(), answer_width, message.height())
        line = QRectF(16, 0.72 * height, width - min(tag_width, width / 2), 0.26 * height)
        tag = QRectF(line.right(), line.top(), width - line.width(), line.height())
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.BLACK))
            painter.setOpacity(lines.brightness)
            for text, colour, box, size, flags in [
                (lines.text, lines.text_colour, message, 0.3 * height, _LEFT),
                (lines.answer, theme.GOOD, answer, 0.55 * height, _RIGHT if lines.text else _LEFT),
                (lines.guidance, lines.guidance_colour, line, 0.18 * height, _LEFT),
                (lines.tag, lines.tag_colour, tag, tag_size, _RIGHT),
            ]:
                painter.setPen(QColor(colour))
                draw_fitted(painter, text, box, size, flags, bold=False)

"""The operator's two maps: the posterior over the cells, and the electrodes on the head."""

import math

import numpy as np
from PyQt5.QtCore import QPointF, QRectF, Qt
from PyQt5.QtGui import QColor, QFontMetrics, QPainter, QPaintEvent, QPen, QPolygonF
from PyQt5.QtWidgets import QWidget

from acquisition.electrodes import position
from processing.base import Array
from processing.quality import Quality
from speller.engine.layout import Page
from speller.live.signal_monitor import SignalReport
from speller.ui.widgets import theme

MARKS = {
    Quality.GOOD: ("✓", theme.GOOD),
    Quality.NOISY: ("!", theme.WARNING),
    Quality.MAINS: ("~", theme.WARNING),
    Quality.FLAT: ("–", theme.DANGER),
    Quality.RAILED: ("×", theme.DANGER),
}
_CENTRE = Qt.AlignmentFlag.AlignCenter


class HeatMap(QWidget):
    """The posterior over the keys. Brighter is likelier, and the likeliest key has a frame."""

    def __init__(self) -> None:
        super().__init__()
        self._shown: tuple[Page, Array] | None = None
        self.setAccessibleName("The probability of each cell")
        self.setMinimumHeight(100)

    def show_posterior(self, page: Page, posterior: Array) -> None:
        self._shown = (page, posterior)
        self.update()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        if not self._shown:
            return
        page, posterior = self._shown
        width, height = self.width() / page.columns, self.height() / page.rows
        font = theme.font(min(height * 0.55, width / 4.2))
        with QPainter(self) as painter:
            painter.setFont(font)
            for cell, (key, chance) in enumerate(zip(page.keys, posterior, strict=True)):
                y, x = divmod(cell, page.columns)
                box = QRectF(x * width + 1, y * height + 1, width - 2, height - 2)
                heat = QColor(theme.ACCENT)
                heat.setAlphaF(math.sqrt(min(chance, 1)))
                painter.fillRect(box, QColor(theme.PANEL))
                painter.fillRect(box, heat)
                if cell == posterior.argmax():
                    painter.setPen(QPen(QColor(theme.TEXT), 2))
                    painter.drawRect(box)
                painter.setPen(QColor(theme.BLACK if chance > 0.4 else theme.TEXT))
                elision = Qt.TextElideMode.ElideRight
                painter.drawText(
                    box, _CENTRE, QFontMetrics(font).elidedText(key.shown, elision, int(width))
                )


class HeadMap(QWidget):
    """Seen from above, nose up. Channels that are not all 10-20 names stand in a grid instead."""

    def __init__(self) -> None:
        super().__init__()
        self._report: SignalReport | None = None
        self.setAccessibleName("Each electrode's quality")
        self.setMinimumSize(200, 200)

    def show_report(self, report: SignalReport) -> None:
        self._report = report
        self.update()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        if not self._report:
            return
        known = [position(name) for name in self._report.channels]
        places = np.array(known) if all(known) else _grid(len(known))
        scale = min(self.width() / 2.1, self.height() / 2.2)
        gaps = np.linalg.norm(places[:, None] - places, axis=2)
        radius = scale * min(0.15, 0.5 * gaps[gaps > 0].min(initial=1))
        with QPainter(self) as painter:
            painter.setRenderHint(QPainter.Antialiasing)
            painter.translate(self.width() / 2, self.height() / 2 + scale * 0.05)
            if all(known):
                painter.setPen(QPen(QColor(theme.LINE), 3))
                nose = [QPointF(x, y) * scale for x, y in [(-0.1, -1), (0, -1.12), (0.1, -1)]]
                painter.drawPolyline(QPolygonF(nose))
                painter.drawEllipse(QPointF(), scale, scale)
            for (x, y), name, quality in zip(
                places * scale, self._report.channels, self._report.quality, strict=True
            ):
                mark, colour = MARKS[quality]
                box = QRectF(x - radius, -y - radius, 2 * radius, 2 * radius)
                painter.setPen(Qt.PenStyle.NoPen)
                painter.setBrush(QColor(colour))
                painter.drawEllipse(box)
                painter.setPen(QColor(theme.BLACK))
                painter.setFont(theme.font(radius * min(0.66, 2.2 / len(name)), bold=True))
                painter.drawText(box, _CENTRE, f"{name}\n{mark}")


def _grid(count: int) -> Array:
    side = math.ceil(math.sqrt(count))
    rows, columns = np.divmod(np.arange(count), side)
    return np.column_stack([columns - (side - 1) / 2, (side - 1) / 2 - rows]) * 1.9 / side

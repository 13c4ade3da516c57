"""Draws the matrix, and reports when a change has reached the screen."""

import time
from collections.abc import Callable, Iterable
from functools import cache

import numpy as np
from PyQt5.QtCore import QEventLoop, QPointF, QRect, QRectF, QSize, QSizeF, Qt, QTimer
from PyQt5.QtGui import (
    QColor,
    QGuiApplication,
    QOpenGLContext,
    QPainter,
    QPaintEvent,
    QPen,
    QPixmap,
    QRegion,
    QScreen,
)
from PyQt5.QtWidgets import QOpenGLWidget, QWidget

from speller.engine.layout import Page
from speller.engine.paradigms import Group
from speller.engine.stimuli import Stimuli
from speller.ui.user_screen import keys
from speller.ui.widgets import theme

PATCH = 56  # the side of the photodiode's patch
NO_SWAP_MS = 200  # a hidden window may never swap
PROBE_MS = 400


@cache
def synced_frame_s(screen: QScreen | None) -> float | None:
    """The length of this screen's frame if buffer swaps wait for it, or else None.

    It is measured, since Qt reports vertical sync even where there is none.
    """
    if not screen or QGuiApplication.platformName() == "offscreen" or not QOpenGLContext().create():
        return None
    swaps_s: list[float] = []
    probe, loop = QOpenGLWidget(), QEventLoop()
    probe.setWindowFlags(Qt.WindowType.SplashScreen)
    probe.setGeometry(QRect(screen.geometry().topLeft(), QSize(2, 2)))
    probe.frameSwapped.connect(lambda: swaps_s.append(time.perf_counter()))
    probe.frameSwapped.connect(probe.update)
    probe.show()
    QTimer.singleShot(PROBE_MS, loop.quit)
    loop.exec()
    probe.close()
    frame_s, intervals_s = 1 / screen.refreshRate(), np.diff(swaps_s[3:])
    steady = len(intervals_s) >= 8 and np.mean(np.abs(intervals_s / frame_s - 1) < 0.1) > 0.7
    return frame_s if steady else None


class Matrix:
    """Draws on `widget`: through OpenGL if there is a `frame_s`, and else as a plain widget."""

    def __init__(self, stimuli: Stimuli, frame_s: float | None) -> None:
        self._synced = frame_s is not None
        self.widget = _Synced(self._paint) if frame_s else _Plain(self._paint)
        self.page: Page | None = None
        self.lit: Group = ()
        self._stimuli = stimuli
        self._marked: int | None = None
        self._mark = theme.ACCENT
        self._drawn: tuple[Page, QSize, float] | None = None
        self._boxes: list[QRectF] = []
        self._dark = self._bright = QPixmap()

    @property
    def frame_s(self) -> float | None:
        """The length of a frame on the widget's current screen, or None without vertical sync."""
        screen = self.widget.screen()
        return 1 / screen.refreshRate() if self._synced and screen else None

    def show_page(self, page: Page, marked: int | None = None, colour: str = theme.ACCENT) -> None:
        """`marked` gets a frame: a cue, or the cell that was chosen."""
        if (page, marked, colour) != (self.page, self._marked, self._mark):
            self.page, self._marked, self._mark = page, marked, colour
            self.widget.update()

    def light(self, cells: Group, shown: Callable[[], None] = lambda: None) -> None:
        """Light these cells and no others, and call `shown` once that is on the screen."""
        changed = QRegion(self._patch().toAlignedRect())
        for box in self._boxes_of({*cells, *self.lit}):
            changed += box.toAlignedRect()
        self.lit = cells
        self.widget.present(changed, shown)

    def outlines(self) -> dict[int, QRectF]:
        """By cell, a box whose edge is black now. Those near a framed key are left out."""
        frames = [box.adjusted(-1, -1, 1, 1) for box in self._boxes_of(self._marked_cells)]
        boxes = enumerate(self._boxes or [QRectF(self.widget.rect())])
        return {cell: box for cell, box in boxes if not any(map(box.intersects, frames))}

    @property
    def _marked_cells(self) -> list[int]:
        return [] if self._marked is None else [self._marked]

    def _boxes_of(self, cells: Iterable[int]) -> list[QRectF]:
        return [self._boxes[cell] for cell in cells if cell < len(self._boxes)]

    def _patch(self) -> QRectF:
        side = PATCH * self._stimuli.photodiode
        return QRectF(0, self.widget.height() - side, side, side)

    def _paint(self, painter: QPainter) -> None:
        painter.fillRect(self.widget.rect(), QColor(theme.BLACK))
        if self.page:
            self._paint_keys(painter, self.page)
            painter.fillRect(self._patch(), QColor("white" if self.lit else "black"))
        for box in self._boxes_of(self._marked_cells):
            painter.setRenderHint(QPainter.Antialiasing)
            painter.setPen(QPen(QColor(self._mark), 5))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRoundedRect(box.adjusted(3, 3, -3, -3), 8, 8)
        if self.page and self.page.is_dark:
            painter.setOpacity(1 - self.page.brightness)
            painter.fillRect(self.widget.rect(), QColor(theme.BLACK))

    def _paint_keys(self, painter: QPainter, page: Page) -> None:
        margin = PATCH * self._stimuli.photodiode
        room, ratio = self.widget.size() - QSize(0, margin), self.widget.devicePixelRatioF()
        if self._drawn != (page, room, ratio):
            self._drawn = (page, room, ratio)
            self._boxes = keys.cell_boxes(page, room, self._stimuli)
            self._dark = keys.draw_page(*self._drawn, self._stimuli, lit=False)
            self._bright = keys.draw_page(*self._drawn, self._stimuli, lit=True)
        painter.drawPixmap(0, 0, self._dark)
        for box in map(QRectF.toRect, self._boxes_of(self.lit)):
            source = QRectF(QPointF(box.topLeft()) * ratio, QSizeF(box.size()) * ratio)
            painter.drawPixmap(QRectF(box), self._bright, source)


class _Plain(QWidget):
    is_swapping = True

    def __init__(self, paint: Callable[[QPainter], None]) -> None:
        super().__init__()
        self._paint = paint
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    def present(self, changed: QRegion, shown: Callable[[], None]) -> None:
        self.repaint(changed)
        shown()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        with QPainter(self) as painter:
            self._paint(painter)


class _Synced(QOpenGLWidget):
    is_swapping = True  # false from a frame that never reached the screen, until one does

    def __init__(self, paint: Callable[[QPainter], None]) -> None:
        super().__init__()
        self._paint = paint
        self._waiting: list[Callable[[], None]] = []
        self._fallback = QTimer(self)
        self._fallback.setSingleShot(True)
        self._fallback.timeout.connect(lambda: self._report(swapped=False))
        self.frameSwapped.connect(lambda: self._report(swapped=True))

    def present(self, changed: QRegion, shown: Callable[[], None]) -> None:
        self._waiting.append(shown)
        self._fallback.start(NO_SWAP_MS)
        self.update()

    def paintGL(self) -> None:
        with QPainter(self) as painter:
            self._paint(painter)

    def _report(self, *, swapped: bool) -> None:
        self.is_swapping = swapped
        self._fallback.stop()
        while self._waiting:
            self._waiting.pop(0)()

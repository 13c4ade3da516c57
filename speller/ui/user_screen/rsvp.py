"""One key at a time in the middle of the screen, for someone who cannot move their eyes."""

from collections.abc import Callable, Iterable

from PyQt5.QtCore import QMarginsF, QRectF
from PyQt5.QtGui import QColor, QPainter

from speller.engine.layout import BLANK, SLOTS, Page
from speller.engine.paradigms import RSVP, Group
from speller.engine.stimuli import Stimuli
from speller.ui.user_screen import keys
from speller.ui.user_screen.matrix import Matrix
from speller.ui.widgets import theme

NEAR_CURSOR = 24  # characters
MARGINS = QMarginsF(3, 3, 3, 3)


def matrix_for(stimuli: Stimuli, frame_s: float | None) -> Matrix:
    return (RsvpMatrix if stimuli.paradigm == RSVP else Matrix)(stimuli, frame_s)


class RsvpMatrix(Matrix):
    """Each key stays, dimmed, until the next. The message is above, the suggestions below."""

    def __init__(self, stimuli: Stimuli, frame_s: float | None) -> None:
        super().__init__(stimuli, frame_s)
        self._last: int | None = None
        self._around = ("", "")

    def show_page(self, page: Page, marked: int | None = None, colour: str = theme.ACCENT) -> None:
        if page != self.page or marked is not None:
            self._last = None
        super().show_page(page, marked, colour)

    def show_around(self, message: str, guidance: str, *, resting: bool) -> None:
        cursor = max(message.find("▏"), message.find("⇧"))
        around = message[max(0, cursor - NEAR_CURSOR) : cursor + NEAR_CURSOR // 2], guidance
        if around != self._around:
            self._around, self._last = around, None if resting else self._last
            self.widget.update()

    def light(self, cells: Group, shown: Callable[[], None] = lambda: None) -> None:
        self._last = cells[0] if cells else self._last
        super().light(cells, shown)

    def outlines(self) -> dict[int, QRectF]:
        return dict.fromkeys(range(len(self.page.keys) if self.page else 1), self._box + MARGINS)

    @property
    def _box(self) -> QRectF:
        height = 0.3 * self.widget.height() * self._stimuli.size
        box = QRectF(0, 0, min(2 * height, self.widget.width()), height)
        box.moveCenter(QRectF(self.widget.rect()).center())
        return box

    def _boxes_of(self, cells: Iterable[int]) -> list[QRectF]:
        return [self._box for _ in cells]

    def _paint_keys(self, painter: QPainter, page: Page) -> None:
        box, cell = self._box, self._last if self._marked is None else self._marked
        key = BLANK if cell is None else page.keys[cell]
        bright = bool(self.lit) or self._marked is not None
        painter.setRenderHints(QPainter.Antialiasing | QPainter.SmoothPixmapTransform)
        keys.draw_key(painter, key, box, self.widget.devicePixelRatioF(), self._stimuli, bright)
        offers = "  ·  ".join(other.shown for other in page.keys if other.action in SLOTS)
        message, guidance = self._around
        width, size = min(2.4 * box.width(), self.widget.width()), box.height() / 5
        for text, colour, top, lines in [
            (message, theme.TEXT, box.top() - 2 * size, 1.8),
            (guidance, theme.ACCENT, box.bottom() + 0.2 * size, 1.3),
            (offers, theme.MUTED, box.bottom() + 1.5 * size, 3.5),
        ]:
            painter.setPen(QColor(colour))
            place = QRectF(box.center().x() - width / 2, top, width, lines * size)
            keys.draw_fitted(painter, text, place, min(size, 0.75 * lines * size), bold=False)

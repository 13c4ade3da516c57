"""Pictures of a page's keys, dark and lit. They are drawn once, so that a flash is only a copy."""

from PyQt5.QtCore import QPointF, QRectF, QSize, Qt
from PyQt5.QtGui import QColor, QFontMetricsF, QImage, QImageReader, QPainter, QPen, QPixmap

from speller.engine.layout import Key, Page
from speller.engine.paradigms import RSVP
from speller.engine.stimuli import Stimuli
from speller.ui.widgets import theme

LIT_GREEN = "#3df26b"
CALM_MARGIN = 0.3  # of a cell, on each side: it leaves a key about the size of a letter's
WIDEST = 2.6
MOST_ON_A_KEY = 70  # characters
SKIN, HAIR = "#f0c39a", "#4a2c18"
_CENTRED = Qt.AlignmentFlag.AlignCenter | Qt.TextFlag.TextWordWrap


def cell_boxes(page: Page, room: QSize, stimuli: Stimuli) -> list[QRectF]:
    """Cells are as large as the room allows, and at most `WIDEST` times as wide as high."""
    height = room.height() * stimuli.size / page.rows
    width = min(room.width() * stimuli.size / page.columns, WIDEST * height)
    height = min(height, 1.2 * width)
    left, top = (room.width() - width * page.columns) / 2, (room.height() - height * page.rows) / 2
    places = (divmod(cell, page.columns) for cell in range(len(page.keys)))
    boxes = [QRectF(left + x * width, top + y * height, width, height) for y, x in places]
    dx, dy = CALM_MARGIN * page.calm * width, CALM_MARGIN * page.calm * height
    return [box.adjusted(dx, dy, -dx, -dy) for box in boxes]


def draw_page(page: Page, room: QSize, ratio: float, stimuli: Stimuli, *, lit: bool) -> QPixmap:
    pixmap = QPixmap(room * ratio)
    pixmap.setDevicePixelRatio(ratio)
    pixmap.fill(QColor(theme.BLACK))
    boxes = cell_boxes(page, room, stimuli)
    face = _picture(stimuli.picture, boxes[0], ratio) if lit and stimuli.picture else None
    with QPainter(pixmap) as painter:
        painter.setRenderHints(QPainter.Antialiasing | QPainter.SmoothPixmapTransform)
        for key, box in zip(page.keys, boxes, strict=True):
            inner = box.adjusted(3, 3, -3, -3)
            draw_key(painter, key, inner, ratio, stimuli, lit)
            if lit and stimuli.style == "face":
                painter.setOpacity(stimuli.contrast**0.5)
                _draw_image(painter, face, inner) if face else _draw_face(painter, inner)
                painter.setOpacity(1)
    return pixmap


def draw_key(
    painter: QPainter, key: Key, box: QRectF, ratio: float, stimuli: Stimuli, lit: bool
) -> None:
    glowing = lit and (stimuli.style != "face" or stimuli.paradigm == RSVP)
    light = QColor(LIT_GREEN if stimuli.style == "colour" else "white")
    tile = QColor(light if glowing else "white")
    tile.setAlphaF(0.05 + 0.25 * stimuli.contrast * glowing)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(tile)
    painter.drawRoundedRect(box, 8, 8)

    painter.setOpacity(1 if glowing else 1 - 0.7 * stimuli.contrast)
    if key.picture and (image := _picture(key.picture, box, ratio)):
        _draw_image(painter, image, box)
    else:
        painter.setPen(light if glowing else QColor("white"))
        text = key.shown if len(key.shown) <= MOST_ON_A_KEY else f"{key.shown[:MOST_ON_A_KEY]}…"
        size = min(box.height() * (0.68 if len(text) == 1 else 0.36), box.width() * 0.8)
        margin = 0.06 * box.width()
        draw_fitted(painter, text, box.adjusted(margin, 1, -margin, -1), size)
    painter.setOpacity(1)


def draw_fitted(
    painter: QPainter, text: str, box: QRectF, size: float, flags: int = _CENTRED, bold: bool = True
) -> None:
    """Draw text at this size, or as much smaller as it takes to fit the box."""
    while size > 8:
        needed = QFontMetricsF(theme.font(size, bold=bold)).boundingRect(box, flags, text)
        if needed.width() <= box.width() and needed.height() <= box.height():
            break
        size *= 0.92
    painter.setFont(theme.font(size, bold=bold))
    painter.drawText(box, flags, text)


def _picture(path: str, box: QRectF, ratio: float) -> QImage | None:
    reader = QImageReader(path)
    reader.setAutoTransform(True)
    room = (box.size() * ratio).toSize()
    reader.setScaledSize(reader.size().scaled(room, Qt.AspectRatioMode.KeepAspectRatio))
    image = reader.read()
    return None if image.isNull() else image


def _draw_image(painter: QPainter, image: QImage, box: QRectF) -> None:
    place = QRectF(image.rect())
    place.setSize(place.size().scaled(box.size(), Qt.AspectRatioMode.KeepAspectRatio))
    place.moveCenter(box.center())
    painter.drawImage(place, image)


def _draw_face(painter: QPainter, box: QRectF) -> None:
    """Draw the built-in face. Its coordinates run from -50 to 50."""
    painter.save()
    painter.translate(box.center())
    painter.scale(*[min(box.width(), box.height()) / 100] * 2)
    painter.setPen(Qt.PenStyle.NoPen)
    for colour, x, y, width, height in [
        (HAIR, 0, -8, 42, 42),
        (SKIN, 0, 9, 36, 41),
        ("white", -15, 0, 9, 6),
        ("white", 15, 0, 9, 6),
        (HAIR, -15, 0, 4.5, 4.5),
        (HAIR, 15, 0, 4.5, 4.5),
    ]:
        painter.setBrush(QColor(colour))
        painter.drawEllipse(QPointF(x, y), width, height)
    painter.setPen(QPen(QColor(HAIR), 3, cap=Qt.PenCapStyle.RoundCap))
    for x, y, width, height, start, span in [
        (-25, -14, 20, 10, 30, 120),
        (5, -14, 20, 10, 30, 120),
        (-6, 10, 12, 8, 200, 140),
        (-17, 14, 34, 22, 205, 130),
    ]:
        painter.drawArc(QRectF(x, y, width, height), 16 * start, 16 * span)
    painter.restore()

"""Whether the keys can be seen, and the ways to bring them back.

Qt calls a covered window exposed. So the screen itself is read, along the black lines between the
keys. Wayland and macOS do not allow that; there a window that covers the keys is not noticed.
"""

import logging
from collections.abc import Collection
from functools import cache

from PyQt5.QtCore import QObject, QPoint, QRect, QRectF, Qt
from PyQt5.QtGui import QColor, QGuiApplication, QImage, QScreen
from PyQt5.QtWidgets import QWidget

from speller.system.display import is_wayland
from speller.ui.user_screen.matrix import Matrix
from speller.ui.widgets import theme

log = logging.getLogger(__name__)

HIDING_POINTS = 3  # of the eight around a key
MOST_HIDDEN = 0.1  # of the keys, none of which may lead to Help
TOLERANCE = 3  # of 255, for a neighbouring window's shadow
LOOKS_FOR_EACH_TRY = 3
MINIMISED = Qt.WindowStates(Qt.WindowState.WindowMinimized)
BLIND = "This desktop does not tell when a window covers the keys, so that would call nobody."


class Sight(QObject):
    """Looks at the screen when it is asked. It never takes the keyboard from another program."""

    def __init__(self, matrix: Matrix) -> None:
        super().__init__()
        self._matrix = matrix
        self._misses = 0
        self._has_raised = False
        self._probe: QWidget | None = None
        self._is_readable: bool | None = None  # the screen, once that is known
        platform = QGuiApplication.platformName()
        if platform not in ("xcb", "windows") or is_wayland():
            self._is_readable = False
            if platform != "offscreen":
                log.warning(BLIND)

    def look(self, help_cells: Collection[int], *, may_return: bool) -> bool:
        """Whether the keys can be seen now. With `may_return`, they are brought back if not.

        Without it, other windows can be put above them again.
        """
        seen = self._is_shown() and self._is_uncovered(help_cells)
        self._misses = 0 if seen else self._misses + 1
        if not may_return:
            self._give_way()
        elif self._misses % LOOKS_FOR_EACH_TRY == 2:
            self._come_back(self._misses // LOOKS_FOR_EACH_TRY)
        return seen

    def close(self) -> None:
        if self._probe:
            self._probe.close()
        self._give_way()

    @property
    def _window(self) -> QWidget:
        window = self._matrix.widget.window()
        assert window
        return window

    def _give_way(self) -> None:
        if self._has_raised and (handle := self._window.windowHandle()):
            handle.setFlag(Qt.WindowType.WindowStaysOnTopHint, False)
            self._has_raised = False

    def _is_shown(self) -> bool:
        widget, handle = self._matrix.widget, self._window.windowHandle()
        mapped = handle and handle.isExposed() and not self._window.isMinimized()
        return bool(mapped and widget.isVisible() and widget.is_swapping)

    def _is_uncovered(self, help_cells: Collection[int]) -> bool:
        outlines = self._matrix.outlines()
        hidden = self._hidden_cells(outlines)
        if outlines and not hidden and self._is_readable is None:
            self._is_readable = True
        elif hidden and self._is_readable is None:
            self._test_the_screen()
        return len(hidden) <= MOST_HIDDEN * len(outlines) and hidden.isdisjoint(help_cells)

    def _hidden_cells(self, outlines: dict[int, QRectF]) -> set[int]:
        widget = self._matrix.widget
        inside, origin = QRectF(widget.rect()), widget.mapToGlobal(QPoint())

        @cache
        def line(screen: QScreen, y: int) -> QImage:
            return _grab(screen, QRect(origin.x(), y, widget.width(), 1))

        def is_ours(point: QPoint) -> bool:
            if not (screen := QGuiApplication.screenAt(point)):
                return False
            if self._is_readable is False:
                return True
            left = max(origin.x(), screen.geometry().left())
            return _is_black(image := line(screen, point.y()), _scaled(point.x() - left, image))

        return {
            cell
            for cell, box in outlines.items()
            if sum(not is_ours(origin + point) for point in _points(box & inside)) >= HIDING_POINTS
        }

    def _test_the_screen(self) -> None:
        """Tell a cover from a desktop that changes colours, by a dot that no window can cover."""
        if not self._probe:
            self._probe = QWidget(None, Qt.WindowType.ToolTip)
            self._probe.setStyleSheet(f"background: {theme.BLACK}")
            screen = self._window.screen()
            assert screen
            self._probe.setGeometry(QRect(screen.geometry().center(), screen.geometry().center()))
            self._probe.show()
            return
        probe, self._probe = self._probe, None
        screen = probe.screen()
        self._is_readable = bool(screen and _is_black(_grab(screen, probe.geometry()), 0))
        probe.close()
        if not self._is_readable:
            log.warning(BLIND)

    def _come_back(self, tries: int) -> None:
        """First on top of the others. Then mapped anew, which also fetches it to this desktop."""
        window, handle, screen = self._window, self._window.windowHandle(), self._window.screen()
        window.setAttribute(Qt.WidgetAttribute.WA_ShowWithoutActivating)
        if screen and not (window.isFullScreen() or screen.geometry().contains(window.geometry())):
            room = screen.availableGeometry()
            window.resize(window.size().boundedTo(room.size() - window.frameSize() + window.size()))
            window.move(room.topLeft())
        if handle:
            handle.setFlag(Qt.WindowType.WindowStaysOnTopHint)
            handle.setOpacity(1)
            self._has_raised = True
        if not self._is_shown() or tries % 4 == 1:
            window.hide()
            window.setWindowState(Qt.WindowStates(window.windowState() & ~MINIMISED))
            window.show()
        window.raise_()
        self._matrix.widget.update()


def _points(box: QRectF) -> list[QPoint]:
    """The corners, and the middles of the sides."""
    xs = box.left() + 0.5, box.center().x(), box.right() - 0.5
    ys = box.top() + 0.5, box.center().y(), box.bottom() - 0.5
    return [QPoint(int(x), int(y)) for x in xs for y in ys if (x, y) != (xs[1], ys[1])]


def _grab(screen: QScreen, area: QRect) -> QImage:
    """The part of an area that lies on this screen. Qt counts from the screen's own corner."""
    part = (area & screen.geometry()).translated(-screen.geometry().topLeft())
    image = screen.grabWindow(0, *part.getRect()).toImage()  # type: ignore[arg-type]
    image.setDevicePixelRatio(image.width() / max(1, part.width()) or 1)
    return image


def _scaled(x: int, image: QImage) -> int:
    return int(x * image.devicePixelRatio())


def _is_black(image: QImage, x: int) -> bool:
    """Our own black, which is slightly blue."""
    if not image.valid(x, 0):
        return False
    pairs = zip(image.pixelColor(x, 0).getRgb(), QColor(theme.BLACK).getRgb(), strict=True)
    return all(abs((found or 0) - (ours or 0)) <= TOLERANCE for found, ours in pairs)

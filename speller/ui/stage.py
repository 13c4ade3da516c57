"""All that the user looks at: their text, one line of guidance, and the matrix."""

import time

from PyQt5.QtCore import QRectF, Qt
from PyQt5.QtGui import QColor, QFontMetrics, QPainter, QPaintEvent, QResizeEvent
from PyQt5.QtWidgets import QWidget

from speller.engine.events import Selected
from speller.engine.layout import Action, Page
from speller.engine.stimuli import Stimuli
from speller.live.session import View
from speller.ui import theme
from speller.ui.matrix import Matrix
from speller.ui.widgets import column
from speller.writing.editing import last_line

FEEDBACK_S = 1.0


class Stage(QWidget):
    def __init__(self, stimuli: Stimuli, frame_s: float | None) -> None:
        super().__init__()
        self.matrix = Matrix(stimuli, frame_s)
        self.header = _Header()
        self._chosen: Selected | None = None
        self._chosen_until_s = 0.0
        self.setLayout(column(self.header, (self.matrix.widget, 1), gap=0))
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setMinimumSize(420, 300)

    @property
    def is_showing_a_selection(self) -> bool:
        return time.monotonic() < self._chosen_until_s

    def show_selection(self, selected: Selected, speed: float) -> None:
        if selected.prompt.cue is None and (selected.key or not selected.prompt.resting):
            self._chosen = selected
            self._chosen_until_s = time.monotonic() + FEEDBACK_S / max(speed, 1)

    def follow(self, view: View) -> None:
        prompt, guidance, colour = view.prompt, "", theme.ACCENT
        flashing = bool(view.lit or (view.upcoming and view.upcoming.trial.shown))
        if self._chosen and self.is_showing_a_selection and not flashing:
            key, colour = self._chosen.key, theme.GOOD
            guidance = f"✓ {key.label}" if key and key.label else "Nothing was chosen"
            if revised := self._chosen.selection.revised:
                guidance += f"   Put right: {' '.join(letter for _, letter in revised)}"
            self.matrix.show_page(self._chosen.prompt.page, self._chosen.selection.cell, colour)
        elif prompt:
            # The frame goes once flashing starts, so that calibration looks as spelling will.
            waiting = view.upcoming and not flashing
            self.matrix.show_page(prompt.page, prompt.cue if waiting else None)
            if prompt.cue is not None:
                guidance = f"Look at  {prompt.page.keys[prompt.cue].label}  and count its flashes"
            elif prompt.resting:
                guidance = _resting_guidance(prompt.page)
            elif prompt.learning:
                guidance = "Still learning. Count one key's flashes until it is chosen"
        if view.waiting:
            guidance, colour = view.waiting, theme.WARNING
        self.header.set_lines(last_line(view.text), guidance, colour)

    def resizeEvent(self, event: QResizeEvent | None) -> None:
        self.header.setFixedHeight(max(84, self.height() // 6))


def _resting_guidance(page: Page) -> str:
    state = "Resting" if page.cells(Action.WAKE) else "Paused"
    state = "Calling for help" if page.cells(Action.CANCEL) else state
    return f"{state}. Count a word's flashes, and follow it when it moves"


class _Header(QWidget):
    def __init__(self) -> None:
        super().__init__()
        self.text = self.guidance = ""
        self._colour = theme.ACCENT

    def set_lines(self, text: str, guidance: str, colour: str) -> None:
        if (text, guidance, colour) != (self.text, self.guidance, self._colour):
            self.text, self.guidance, self._colour = text, guidance, colour
            self.update()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        width, height = self.width() - 32, self.height()
        lines = [
            (self.text + "▏", theme.TEXT, 0.04, 0.58, Qt.TextElideMode.ElideLeft),
            (self.guidance, self._colour, 0.62, 0.32, Qt.TextElideMode.ElideRight),
        ]
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.STAGE))
            for text, colour, top, share, elision in lines:
                font = theme.font(min(0.68 * share * height, share * width / 10))
                painter.setFont(font)
                painter.setPen(QColor(colour))
                fitted = QFontMetrics(font).elidedText(text, elision, width)
                box = QRectF(16, top * height, width, share * height)
                painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, fitted)

"""The person's screen: their message, one line of guidance, and the matrix."""

import time
from typing import NamedTuple

from PyQt5.QtCore import QRectF, Qt
from PyQt5.QtGui import QColor, QPainter, QPaintEvent
from PyQt5.QtWidgets import QWidget

from speller.engine.draft import Draft
from speller.engine.events import Selected
from speller.engine.stimuli import Stimuli
from speller.languages import translate
from speller.live.session import View
from speller.ui.user_screen import guidance
from speller.ui.user_screen.keys import draw_fitted
from speller.ui.user_screen.rsvp import RsvpMatrix, matrix_for
from speller.ui.user_screen.sign import Sign
from speller.ui.widgets import theme
from speller.ui.widgets.basics import column

FEEDBACK_S = 1.0
MOST_SHOWN = 1200  # characters of a message
_LEFT = Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap


class UserScreen(QWidget):
    def __init__(
        self, stimuli: Stimuli, frame_s: float | None, language: str, *, simulated: bool
    ) -> None:
        super().__init__()
        self.matrix = matrix_for(stimuli, frame_s)
        self.header = _Header(translate("Simulated EEG", language) if simulated else "")
        self.sign = Sign()
        self._language = language
        self._said = ""
        self._chosen: Selected | None = None
        self._chosen_until_s = 0.0
        self.header.setMinimumHeight(84)
        self.setLayout(column((self.sign, 4), (self.header, 5), (self.matrix.widget, 20), gap=0))
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setMinimumSize(420, 300)

    @property
    def is_showing_a_selection(self) -> bool:
        return time.monotonic() < self._chosen_until_s

    def show_selection(self, selected: Selected, speed: float) -> None:
        self._said = selected.said or ("" if selected.draft.message else self._said)
        if selected.prompt.cue is None and (selected.key or not selected.prompt.resting):
            self._chosen = selected
            self._chosen_until_s = time.monotonic() + FEEDBACK_S / max(speed, 1)

    def follow(self, view: View, news: str = "") -> None:
        """`news` joins the line of guidance."""
        prompt, line, colour = view.prompt, "", theme.ACCENT
        flashing = bool(view.lit or (view.upcoming and view.upcoming.trial.shown))
        if self._chosen and self.is_showing_a_selection and not flashing:
            line, colour = guidance.after(self._chosen, self._language), theme.GOOD
            self.matrix.show_page(self._chosen.prompt.page, self._chosen.selection.cell, colour)
        elif prompt:
            # The frame goes once flashing starts, so that calibration looks as spelling will.
            waiting = view.upcoming and not flashing
            self.matrix.show_page(prompt.page, prompt.cue if waiting else None)
            line = guidance.during(prompt, self._language, isinstance(self.matrix, RsvpMatrix))
        self.sign.show_words(prompt.sign if prompt else "")
        line = ". ".join(filter(None, [line, news]))
        if view.waiting:
            line, colour = guidance.waiting(view.waiting, self._language), theme.WARNING
        spoken = bool(self._said and not (view.draft.message or view.draft.shifted))
        text = f"“{self._said[-MOST_SHOWN:]}”" if spoken else _with_cursor(view.draft)
        self.header.show_lines(_Lines(text, theme.MUTED if spoken else theme.TEXT, line, colour))
        if isinstance(self.matrix, RsvpMatrix):
            self.matrix.show_around(_with_cursor(view.draft), line, resting=bool(view.waiting))


def _with_cursor(draft: Draft) -> str:
    text = (draft.head + ("⇧" if draft.shifted else "▏") + draft.tail).replace("\n", " ↵ ")
    return text if len(text) <= MOST_SHOWN else f"…{text[-MOST_SHOWN:]}"


class _Lines(NamedTuple):
    text: str = ""
    text_colour: str = theme.TEXT
    guidance: str = ""
    guidance_colour: str = theme.ACCENT


class _Header(QWidget):
    def __init__(self, tag: str) -> None:
        super().__init__()
        self.lines = _Lines()
        self.tag = tag

    def show_lines(self, lines: _Lines) -> None:
        if lines != self.lines:
            self.lines = lines
            self.update()

    def paintEvent(self, event: QPaintEvent | None) -> None:
        width, height, lines = self.width() - 32, self.height(), self.lines
        tag_width = 0.17 * width * bool(self.tag)
        message = QRectF(16, 0.03 * height, width, 0.69 * height)
        line = QRectF(16, 0.72 * height, width - tag_width, 0.26 * height)
        tag = QRectF(line.right(), line.top(), tag_width, line.height())
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.BLACK))
            for text, colour, box, size in [
                (lines.text, lines.text_colour, message, 0.3 * height),
                (lines.guidance, lines.guidance_colour, line, 0.18 * height),
                (self.tag, theme.WARNING, tag, 0.12 * height),
            ]:
                painter.setPen(QColor(colour))
                draw_fitted(painter, text, box, size, _LEFT, bold=False)

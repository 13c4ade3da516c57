"""The person's screen: their message, one line of guidance, and the matrix."""

import time

from PyQt5.QtCore import Qt, pyqtSignal
from PyQt5.QtGui import QMouseEvent
from PyQt5.QtWidgets import QWidget

from speller.engine.draft import Draft
from speller.engine.events import Selected
from speller.engine.layout import Action
from speller.engine.stimuli import Stimuli
from speller.live.session import View
from speller.ui.user_screen import guidance
from speller.ui.user_screen.header import Header, Lines
from speller.ui.user_screen.rsvp import RsvpMatrix, matrix_for
from speller.ui.user_screen.sign import Sign
from speller.ui.widgets import theme
from speller.ui.widgets.basics import column

FEEDBACK_S = 1.0
ANSWER_S = 20.0  # after which an answer could be taken for that to a later question
MOST_SHOWN = 1200  # characters of a message


class UserScreen(QWidget):
    """What was said stays until the next selection that is no turn of the page.

    An answer or a phrase stands beside the message in hand, and goes after `ANSWER_S`.
    """

    clicked = pyqtSignal()

    def __init__(self, stimuli: Stimuli, frame_s: float | None, language: str) -> None:
        super().__init__()
        self.matrix = matrix_for(stimuli, frame_s)
        self.header, self.sign = Header(), Sign()
        self._language = language
        self._spoken = self._answer = ""
        self._chosen: Selected | None = None
        self._chosen_until_s = self._answer_until_s = 0.0
        self.setLayout(column((self.sign, 4), (self.header, 5), (self.matrix.widget, 22), gap=0))
        self.setFocusPolicy(Qt.FocusPolicy.ClickFocus)
        self.setMinimumSize(420, 300)

    @property
    def is_showing_a_selection(self) -> bool:
        return time.monotonic() < self._chosen_until_s

    @property
    def is_dark(self) -> bool:
        return bool(self.matrix.page and self.matrix.page.is_dark)

    def show_selection(self, selected: Selected, speed: float) -> None:
        if (key := selected.key) and key.action != Action.PAGE:
            said = selected.said and f"“{selected.said[-MOST_SHOWN:]}”"
            self._spoken = said if key.action in (Action.SPEAK, Action.RECENT) else ""
            self._answer = said if key.action in (Action.SAY, Action.PHRASE) else ""
            self._answer_until_s = time.monotonic() + ANSWER_S
        if selected.prompt.cue is None and (key or not selected.prompt.resting):
            self._chosen = selected
            self._chosen_until_s = time.monotonic() + FEEDBACK_S / max(speed, 1)

    def follow(self, view: View, news: str = "", tag: str = "", *, warns: bool = False) -> None:
        """`news` joins the guidance. The `tag` is for the carer, and amber if it `warns`."""
        line, colour = self._show_keys(view)
        line = ". ".join(filter(None, [line, news]))
        if view.waiting:
            line, colour = guidance.waiting(view.waiting, self._language), theme.WARNING
        draft, text = view.draft, _with_cursor(view.draft)
        answer = self._answer if time.monotonic() < self._answer_until_s else ""
        lines = Lines(text, theme.TEXT, answer, line, colour, tag)
        lines = lines._replace(tag_colour=theme.WARNING if warns else theme.MUTED)
        if self.matrix.page and self.is_dark:
            has_words = view.waiting or (view.prompt and view.prompt.cue is not None)
            lines = Lines(guidance=line * bool(has_words), brightness=self.matrix.page.brightness)
            text, line = "", lines.guidance
        elif (self._spoken or answer) and not (draft.message or draft.shifted):
            lines = lines._replace(text=self._spoken, text_colour=theme.MUTED)
        self.header.show_lines(lines)
        self.sign.show_words(view.prompt.sign if view.prompt and not self.is_dark else "")
        if isinstance(self.matrix, RsvpMatrix):
            self.matrix.show_around(text, line, resting=bool(view.waiting))

    def mousePressEvent(self, event: QMouseEvent | None) -> None:
        self.clicked.emit()

    def _show_keys(self, view: View) -> tuple[str, str]:
        """Returns the guidance that goes with them, and its colour."""
        prompt, chosen = view.prompt, self._chosen
        flashing = bool(view.lit or (view.upcoming and view.upcoming.trial.shown))
        if chosen and self.is_showing_a_selection and not flashing:
            if not chosen.prompt.by_switch:
                self.matrix.show_page(chosen.prompt.page, chosen.selection.cell, theme.GOOD)
            elif prompt:
                self.matrix.show_page(prompt.page)
            return guidance.after(chosen, self._language), theme.GOOD
        if not prompt:
            return "", theme.ACCENT
        # The frame goes once flashing starts, so that calibration looks as spelling will.
        self.matrix.show_page(prompt.page, prompt.cue if view.upcoming and not flashing else None)
        is_rsvp = isinstance(self.matrix, RsvpMatrix)
        return guidance.during(prompt, self._language, is_rsvp), theme.ACCENT


def _with_cursor(draft: Draft) -> str:
    text = (draft.head + ("⇧" if draft.shifted else "▏") + draft.tail).replace("\n", " ↵ ")
    return text if len(text) <= MOST_SHOWN else f"…{text[-MOST_SHOWN:]}"

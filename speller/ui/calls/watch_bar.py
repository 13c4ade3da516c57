"""Asks before the watch ends, and says how long an excuse lasts. It covers nothing."""

import math
from collections.abc import Callable

from PyQt5.QtCore import QTimer
from PyQt5.QtWidgets import QFrame

from speller.safety.calls import Ending
from speller.safety.link import SETTING_UP_S, Link
from speller.ui.widgets.basics import button, label, row

QUESTION_MS = 20_000  # after which a question that nobody has answered goes away


class WatchBar(QFrame):
    """One line. Its answers take a click or Alt with a letter: Enter only goes on."""

    def __init__(self) -> None:
        super().__init__()
        self.words = label()
        self.for_a_while = button(f"Stop for {SETTING_UP_S / 60:g} &minutes", self._excuse)
        self.for_good = button("", self._end)
        self.go_on = button("&Keep watching", self.drop_question, "primary")
        self.offer = button("End the watch…", lambda: self.ask(lambda: None, "&End the watch"))
        self._link: Link | None = None
        self._then: Callable[[], object] | None = None
        self._timer = QTimer(self)
        self._timer.setSingleShot(True)
        self._timer.timeout.connect(self.drop_question)
        self._offers_a_while = self._offers_the_end = False
        self.setProperty("role", "question")
        layout = row((self.words, 1), self.for_a_while, self.for_good, self.go_on, self.offer)
        layout.setContentsMargins(12, 4, 12, 4)
        self.setLayout(layout)
        self.hide()

    def ask(self, then: Callable[[], object], answer: str, *, for_a_while: bool = False) -> None:
        """Call `then` after that `answer`, or with `for_a_while` after a timed excuse."""
        self._then, self._offers_a_while = then, for_a_while
        self.for_good.setText(answer)
        self._timer.start(QUESTION_MS)
        self._show()
        self.go_on.setFocus()

    def drop_question(self) -> None:
        self._then = None
        self._timer.stop()
        self._show()

    def follow(self, link: Link, *, offers_the_end: bool) -> None:
        """To be called several times a second."""
        self._link, self._offers_the_end = link, offers_the_end
        self._show()

    def _show(self) -> None:
        if not self._link:
            return
        name, asking = self._link.state.terms.name, self._then is not None
        minutes = math.ceil(self._link.excused_s / 60)
        if asking:
            self.words.setText(f"End the watch? Then nothing calls for {name}, who cannot call.")
        elif minutes:
            self.words.setText(
                f"If {name} cannot call for help in {minutes} min, the speller calls."
            )
        else:
            self.words.setText(f"The watch is on: the speller calls whenever {name} cannot.")
        self.for_a_while.setVisible(asking and self._offers_a_while)
        self.for_good.setVisible(asking)
        self.go_on.setVisible(asking)
        offering = self._offers_the_end and self._link.is_on and bool(minutes or self._link.call)
        self.offer.setVisible(offering and not asking)
        self.setVisible(asking or offering or bool(minutes))

    def _excuse(self) -> None:
        def excuse(link: Link) -> None:
            link.answer()
            link.excuse(SETTING_UP_S)

        self._answer(excuse)

    def _end(self) -> None:
        self._answer(lambda link: link.end(Ending.CARER))

    def _answer(self, act: Callable[[Link], object]) -> None:
        then = self._then
        self.drop_question()
        if then and self._link:
            act(self._link)
            then()

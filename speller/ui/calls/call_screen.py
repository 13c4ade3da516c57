"""A call on the screen, until someone answers."""

from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QBoxLayout, QFrame

from speller.languages import translate
from speller.safety.calls import Call
from speller.safety.link import QUIET_S, Link
from speller.ui.widgets.basics import STRETCH, button, column, label, restyle


class CallScreen(QFrame):
    """Red for HELP, amber for PLEASE COME and blue for the chime. It is hidden between calls."""

    def __init__(self) -> None:
        super().__init__()
        self.call: Call | None = None
        self.title, self.words, self.delivery = label(), label(), label(role="heading")
        self.answer = button("", self._answer, "answer")
        self._link: Link | None = None
        self._as_strip = False
        self.title.setWordWrap(False)
        self.title.setMinimumWidth(0)
        self._layout = column(STRETCH, self.title, (column(self.words, self.delivery, gap=2), 0))
        self._layout.addWidget(self.answer, 0, Qt.AlignmentFlag.AlignCenter)
        self._layout.addStretch(1)
        self._layout.setContentsMargins(16, 6, 16, 6)
        self._layout.setSpacing(20)
        self.setLayout(self._layout)
        self.hide()

    def follow(self, link: Link | None, *, as_strip: bool = False) -> None:
        """To be called several times a second. A strip leaves the keys nearly all of the screen."""
        self._link, call = link, link.shown_call if link else None
        if link and call:
            self.delivery.setText(link.state.delivery.of_the_call(call.language))
            self.delivery.setVisible(bool(self.delivery.text()))
        if call and (call, as_strip) != (self.call, self._as_strip):
            self._arrange(as_strip)
            self.title.setText(call.title)
            self.words.setText(call.words)
            quiet = translate("quiet for {minutes} min", call.language, minutes=f"{QUIET_S / 60:g}")
            self.answer.setText(translate("I am &here", call.language) + f"\n{quiet}" * call.own)
            restyle(self, "chime" if call.is_chime else "own call" if call.own else "call")
        self.call, self._as_strip = call, as_strip
        self.setVisible(call is not None)

    def _arrange(self, as_strip: bool) -> None:
        ways = QBoxLayout.Direction
        self._layout.setDirection(ways.LeftToRight if as_strip else ways.TopToBottom)
        for place, share in enumerate((0, 0, 1, 0, 0) if as_strip else (1, 0, 0, 0, 1)):
            self._layout.setStretch(place, share)
        for text in (self.title, self.words, self.delivery):
            text.setAlignment(Qt.AlignmentFlag.AlignCenter)
        restyle(self.title, "small alarm" if as_strip else "alarm")
        restyle(self.words, "lead" if as_strip else "title")
        restyle(self.answer, "small answer" if as_strip else "answer")

    def _answer(self) -> None:
        if self._link:
            self._link.answer()

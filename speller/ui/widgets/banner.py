"""Shows logged warnings and news from any thread, and blocks nothing."""

import logging
import time
from dataclasses import dataclass

from PyQt5.QtCore import QTimer, pyqtSignal
from PyQt5.QtGui import QPaintEvent
from PyQt5.QtWidgets import QFrame

from speller.ui.widgets.basics import button, capitalised, label, restyle, row

MOST_QUEUED = 50
READ_S = 3.0  # on the screen, after which a warning counts as read
NEWS_MS = 60_000


@dataclass
class _Entry:
    text: str
    is_news: bool = False
    shown_s: float | None = None

    @property
    def is_read(self) -> bool:
        return self.shown_s is not None and time.monotonic() - self.shown_s >= READ_S


class Banner(QFrame):
    """Shows the latest entry. Each stays queued until it is dismissed, or its cause ends.

    A warning with no lasting cause goes with `move_on`, once it has been read. News goes by itself.
    """

    _changed = pyqtSignal(object, _Entry)

    def __init__(self) -> None:
        super().__init__()
        self.message = label()
        self.ok = button("OK", self._dismiss)
        self._queue: dict[object, _Entry] = {}
        self._news_timer = QTimer(self)
        self._news_timer.setSingleShot(True)
        self._news_timer.timeout.connect(self._drop_news)
        layout = row((self.message, 1), self.ok)
        layout.setContentsMargins(12, 4, 4, 4)
        self.setLayout(layout)
        self.hide()
        self._changed.connect(self._change)
        self._handler = _Forwarder(self)
        logging.getLogger().addHandler(self._handler)

    @property
    def warnings(self) -> int:
        return sum(not entry.is_news for entry in self._queue.values())

    def tell(self, text: str, cause: object = None, *, is_news: bool = False) -> None:
        """Queue a text. It replaces an earlier one of the same `cause`, and "" removes that."""
        self._changed.emit(cause or text, _Entry(text, is_news))

    def move_on(self) -> None:
        """The carer has begun something else."""
        self._drop(
            [key for key, entry in self._queue.items() if key == entry.text and entry.is_read]
        )

    def stop_listening(self) -> None:
        logging.getLogger().removeHandler(self._handler)

    def paintEvent(self, event: QPaintEvent | None) -> None:
        super().paintEvent(event)
        for latest in list(self._queue.values())[-1:]:
            latest.shown_s = latest.shown_s or time.monotonic()

    def _dismiss(self) -> None:
        self._drop(list(self._queue)[-1:])

    def _drop_news(self) -> None:
        self._drop([cause for cause, entry in self._queue.items() if entry.is_news])

    def _drop(self, causes: list[object]) -> None:
        for cause in causes:
            self._change(cause, _Entry(""))

    def _change(self, cause: object, entry: _Entry) -> None:
        self._queue.pop(cause, None)
        if entry.text:
            self._queue[cause] = entry
        if entry.is_news:
            self._news_timer.start(NEWS_MS)
        if len(self._queue) > MOST_QUEUED:
            del self._queue[next(iter(self._queue))]
        *others, latest = self._queue.values() or [_Entry("")]
        restyle(self, "news" if latest.is_news else "banner")
        restyle(self.message, "" if latest.is_news else "on amber")
        self.message.setText(capitalised(latest.text[:400]))
        self.ok.setText(f"OK ({len(others)} more)" if others else "OK")
        self.setVisible(bool(latest.text))
        self.update()


class _Forwarder(logging.Handler):
    def __init__(self, banner: Banner) -> None:
        super().__init__(logging.WARNING)
        self._banner = banner

    def emit(self, record: logging.LogRecord) -> None:
        text = "" if getattr(record, "over", False) else record.getMessage()
        self._banner.tell(text, getattr(record, "notice", None), is_news=hasattr(record, "news"))

"""Shows logged warnings from any thread, and blocks nothing."""

import logging

from PyQt5.QtCore import pyqtSignal
from PyQt5.QtWidgets import QFrame

from speller.ui.widgets.basics import button, label, row

MOST_QUEUED = 50


class Banner(QFrame):
    """Shows the latest warning. Each stays queued until it is dismissed, or its cause ends."""

    _changed = pyqtSignal(object, str)

    def __init__(self) -> None:
        super().__init__()
        self.message = label()
        self.ok = button("OK", self._dismiss)
        self._queue: dict[object, str] = {}
        self.setProperty("role", "banner")
        layout = row((self.message, 1), self.ok)
        layout.setContentsMargins(12, 4, 4, 4)
        self.setLayout(layout)
        self.hide()
        self._changed.connect(self._change)
        self._handler = _Forwarder(self)
        logging.getLogger().addHandler(self._handler)

    def tell(self, text: str, cause: object = None) -> None:
        """Queue a warning. It replaces an earlier one of the same `cause`, and "" removes that."""
        self._changed.emit(cause or text, text)

    def stop_listening(self) -> None:
        logging.getLogger().removeHandler(self._handler)

    def _dismiss(self) -> None:
        self._change(next(reversed(self._queue), None), "")

    def _change(self, cause: object, text: str) -> None:
        self._queue.pop(cause, None)
        if text:
            self._queue[cause] = text
        if len(self._queue) > MOST_QUEUED:
            del self._queue[next(iter(self._queue))]
        *others, latest = self._queue.values() or [""]
        self.message.setText(latest[:1].upper() + latest[1:400])
        self.ok.setText(f"OK ({len(others)} more)" if others else "OK")
        self.setVisible(bool(latest))


class _Forwarder(logging.Handler):
    def __init__(self, banner: Banner) -> None:
        super().__init__(logging.WARNING)
        self._banner = banner

    def emit(self, record: logging.LogRecord) -> None:
        text = "" if getattr(record, "over", False) else record.getMessage()
        self._banner.tell(text, getattr(record, "notice", None))

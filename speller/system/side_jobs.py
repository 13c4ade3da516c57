"""Jobs that may fail or hang, such as printing, each on a thread of its own."""

import logging
import queue
import threading
from collections.abc import Callable
from typing import Generic, TypeVar

from speller.system.notices import Notice

log = logging.getLogger(__name__)

PATIENCE_S = 2.0
MOST_WAITING = 10_000

Item = TypeVar("Item")


class SideJob(Generic[Item]):
    """Passes items to `job` in order. A failure is logged as a warning that names `doing`."""

    def __init__(self, job: Callable[[Item], object], doing: str) -> None:
        self._job = job
        self._doing = doing
        self._items: queue.SimpleQueue[Item | None] = queue.SimpleQueue()
        self._notice = Notice(log, f"{doing} works again.")
        self._thread = threading.Thread(target=self._work, name=doing, daemon=True)
        self._thread.start()

    def __call__(self, item: Item) -> None:
        if self._items.qsize() < MOST_WAITING:
            self._items.put(item)
        else:
            self._notice.set(f"{self._doing} is stuck, and misses the rest. Spelling goes on.")

    def close(self) -> None:
        """Wait for the queued items, until none has been finished for `PATIENCE_S`."""
        self._items.put(None)
        waiting = MOST_WAITING + 2
        while self._thread.is_alive() and self._items.qsize() < waiting:
            waiting = self._items.qsize()
            self._thread.join(PATIENCE_S)
        self._notice.withdraw()

    def _work(self) -> None:
        while (item := self._items.get()) is not None:
            try:
                self._job(item)
            except Exception as error:
                self._notice.set(f"{self._doing} has failed ({error}). Spelling goes on.")
            else:
                self._notice.set("")

"""Keeps the screen on and unlocked. A person who uses EEG alone makes no input events."""

import logging
import threading

from speller.system.display import x_saver_reset

log = logging.getLogger(__name__)

RESET_S = 0.5


class KeepAwake:
    """Keeps the screen on until it is closed: through wakepy, and by resetting X's screen saver."""

    def __init__(self) -> None:
        self._closing = threading.Event()
        threading.Thread(target=self._hold, name="awake", daemon=True).start()

    def close(self) -> None:
        self._closing.set()

    def _hold(self) -> None:
        from wakepy import keep

        reset = x_saver_reset()
        with keep.presenting(on_fail="pass") as mode:
            if not (mode.active or reset):
                log.warning("The screen cannot be kept awake: turn off its lock and its saver.")
            while not self._closing.wait(RESET_S):
                if reset:
                    reset()

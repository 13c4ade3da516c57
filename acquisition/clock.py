"""The one clock on which samples and flashes are stamped."""

import time


class Clock:
    """Monotonic seconds. A simulation or a replay may run it faster, or stop it."""

    def __init__(self, speed: float = 1.0) -> None:
        real_s = time.perf_counter()
        self._pace = (real_s, real_s, speed)  # one tuple, so that threads see it whole

    @property
    def speed(self) -> float:
        return self._pace[2]

    @speed.setter
    def speed(self, speed: float) -> None:
        self._pace = (time.perf_counter(), self.now_s(), speed)

    def now_s(self) -> float:
        real_s, then_s, speed = self._pace
        return then_s + (time.perf_counter() - real_s) * speed

"""The window of a single run."""

import logging

from PyQt5.QtCore import QTimer
from PyQt5.QtGui import QCloseEvent

from speller.languages import translate
from speller.live.session import Session
from speller.ui.run.view import RunView, other_monitor
from speller.ui.widgets.basics import SAFETY, STRETCH, column, label, panel
from speller.ui.widgets.sound_panel import SoundPanel
from speller.ui.window import Window
from speller.workflows.connection import is_simulated

log = logging.getLogger(__name__)

WARNING_MS = 3000


class RunWindow(Window):
    """The safety warning, and then the run. It closes at the end, or with Escape.

    A call holds it open until it is answered, unless the speller has failed and `restarts`.
    """

    def __init__(self, session: Session, title: str, *, restarts: bool = False) -> None:
        super().__init__(f"{title} – P300 speller")
        plan, live = session.run.plan, session.acquisition.source.live
        self._restarts = restarts
        self._over = False
        safety = label(translate(SAFETY, plan.writing.language), "warning")
        warning = column(STRETCH, label(title, "title"), safety, STRETCH)
        self.pages.addWidget(panel(warning, margin=80))
        self.run = self.view = RunView(
            session, other_monitor(self) if live else None, self.screen()
        )
        self.view.escape.setParent(self)
        self.view.escape.activated.connect(self._end)
        self.view.finished.connect(self._end)
        self.call_ended.connect(lambda: self._end() if self._over else None)
        self.pages.addWidget(self.view)
        self.publishing.setVisible(plan.publishes)
        self.simulated.setVisible(is_simulated(session.acquisition.source))
        self._countdown = QTimer(self)
        self._countdown.setSingleShot(True)
        self._countdown.timeout.connect(self._start)
        self._countdown.start(WARNING_MS)
        if plan.watch:
            self.attend(plan.watch)
        if plan.watch and plan.watch.folder:
            warning.insertWidget(3, sound := SoundPanel())
            sound.found.connect(lambda problem: log.warning("%s", problem))
            sound.check(plan.writing.voice_settings)

    def closeEvent(self, event: QCloseEvent | None) -> None:
        self._countdown.stop()
        self.view.blockSignals(True)
        self.view.stop()
        super().closeEvent(event)

    def _start(self) -> None:
        self.pages.setCurrentWidget(self.view)
        self.view.start()

    def _end(self) -> None:
        self._over = True
        self._countdown.stop()
        self.view.stop()
        someone_calls = self.watch and self.watch.folder and self.watch.call
        if not someone_calls or (self._restarts and self.view.session.failure):
            self.quit()

"""The operator's panel: the state of a run, its plots, and Pause and Stop."""

import math

import numpy as np
from PyQt5.QtWidgets import (
    QApplication,
    QCheckBox,
    QComboBox,
    QPlainTextEdit,
    QProgressBar,
    QWidget,
)

from processing.quality import Quality
from speller.calibration.copy_spelling import CopySpelling
from speller.live.session import Session, View
from speller.ui.operator.maps import HeatMap
from speller.ui.operator.plots import Response, Traces
from speller.ui.widgets.basics import button, column, label, row

LEAST_USABLE = 0.8  # of the flashes; below this share, the carer is warned
MOST_LATE = 10  # late flashes in a trial, on average; above this, the carer is warned
SPEEDS = (0.5, 1.0, 2.0, 4.0, 16.0)


def signal_summary(view: View) -> str:
    if not view.signal:
        return "No signal" if view.waiting else "Waiting for the signal"
    good = view.signal.quality.count(Quality.GOOD)
    return f"{good} of {len(view.signal.quality)} electrodes good"


def _signal_warnings(view: View) -> list[str]:
    worries = [cause for cause, _ in view.link.causes()]
    if view.usable is not None and view.usable < LEAST_USABLE:
        worries.append("Movement or a loose electrode is disturbing the signal.")
    if view.late_flashes > MOST_LATE * (view.decided + 1):
        worries.append("The flashes are uneven: close other programs.")
    return worries


class OperatorPanel(QWidget):
    """A column beside the matrix or, if `wide`, a whole window."""

    def __init__(self, session: Session, note: str, *, wide: bool) -> None:
        super().__init__()
        self._session = session
        task = session.run.plan.task
        self._copying = task if isinstance(task, CopySpelling) else None
        self._first_text, self._start_s = task.text, session.clock.now_s()
        self.status, self.health = label(role="heading"), label()
        self.facts, self.details = label(role="note"), QCheckBox("&Figures for researchers")
        self.details.toggled.connect(self.facts.setVisible)
        self.pause = button("&Pause", self._toggle_pause)
        self.stop = button("&Stop", lambda: None)
        self._progress = QProgressBar()
        self._progress.setTextVisible(False)
        self._traces, self._heat_map = Traces(), HeatMap()
        self._response, self._plotted = Response(), 0
        self._response.start(session.run.info.eeg_channels, session.run.plan.epochs.times_s)
        self._text = QPlainTextEdit()
        self._text.setReadOnly(True)
        self._speed = QComboBox()
        controls = row(self.pause, self.stop)
        if not session.acquisition.source.live:
            controls.addWidget(self._speed_box(session.clock.speed))
        elif not self._copying:
            controls.addWidget(button("&Copy", self._copy))

        evidence = self._response if self._copying else self._heat_map
        middle = (row if wide else column)((evidence, 1), (self._traces, 1))
        self.setLayout(
            column(
                self.status,
                self.health,
                self._progress,
                (self._text, 1),
                (middle, 3),
                self.details,
                self.facts,
                *([label(note, "note")] if note else []),
                controls,
            )
        )
        self.facts.hide()
        self._text.setVisible(wide)
        self._progress.setVisible(task.share_done is not None)

    def halt(self) -> None:
        """Stop all flashing, that of Help too."""
        self._session.halted = True
        self._show_pause()

    def _toggle_pause(self) -> None:
        session = self._session
        session.paused = not (session.paused or session.halted)
        session.halted = session.paused and not session.acquisition.source.live
        if (watch := session.run.plan.watch) and watch.excused_s and not session.paused:
            watch.expect_a_run()
        self._show_pause()

    def _show_pause(self) -> None:
        session = self._session
        held = session.paused or session.halted
        self.pause.setText("&Resume" if held else "&Pause")
        if not session.acquisition.source.live:
            session.clock.speed = 0 if held else self._speed.currentData()

    def follow(self, view: View) -> None:
        self.status.setText(self._status(view))
        self._progress.setValue(round(100 * (view.share_done or 0)))
        if view.signal:
            self._traces.show_report(view.signal)
        if task := self._copying:
            for trial in task.trials[self._plotted :]:
                target = np.array([flash.target for flash in trial.flashes], bool)
                self._response.add(task.epochs[self._plotted], target)
                self._plotted += 1
        elif view.prompt and view.posterior is not None and not view.prompt.private:
            self._heat_map.show_posterior(view.prompt.page, view.posterior)
        text = (view.draft.message if self._session.run.plan.task.hides_history else view.text)[
            -2000:
        ]
        if self._text.isVisible() and self._text.toPlainText() != text:
            self._text.setPlainText(text)
            self._text.moveCursor(self._text.textCursor().End)
        usable = "" if view.usable is None else f"{view.usable:.0%} of flashes usable · "
        self.health.setText("\n".join([signal_summary(view), *_signal_warnings(view)[:1]]))
        self.facts.setText(
            f"{view.rate_hz:.1f} Hz · {view.link.lost} samples lost\n"
            f"{usable}{view.late_flashes} shown late"
        )

    def _status(self, view: View) -> str:
        session, task = self._session, self._copying
        if session.halted and session.acquisition.source.live:
            return "The flashing is stopped"
        if session.paused or session.halted:
            return "Paused"
        if view.waiting:
            return f"Waiting: {view.waiting}"
        if view.prompt and view.prompt.resting:
            return "Resting"
        if view.prompt and view.prompt.learning:
            return "Still learning"
        if task:
            left = len(task.cues) - len(task.trials)
            minutes = math.ceil(left * task.character_s / 60)
            return f"{len(task.trials)} of {len(task.cues)} done, {minutes} min left"
        if view.prompt and view.prompt.script:
            return "Replaying"
        written = len(view.text) - len(self._first_text)
        minutes_so_far = (session.clock.now_s() - self._start_s) / 60
        return f"{written / minutes_so_far:.1f} characters a minute" if written > 0 else "Spelling"

    def _speed_box(self, speed: float) -> QComboBox:
        for choice in sorted({*SPEEDS, speed}):
            self._speed.addItem(f"{choice:g}×" if choice < 1000 else "max", choice)
        self._speed.setCurrentIndex(self._speed.findData(speed))
        self._speed.setAccessibleName("Speed")
        self._speed.currentIndexChanged.connect(self._show_pause)
        return self._speed

    def _copy(self) -> None:
        copy_text(self._session.view.text)


def copy_text(text: str) -> None:
    if clipboard := QApplication.clipboard():
        clipboard.setText(text)

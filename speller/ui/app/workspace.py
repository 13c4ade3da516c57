"""What the application's steps share: the person, their amplifier, and the run in hand."""

import logging
from collections.abc import Callable
from dataclasses import replace
from enum import IntEnum
from functools import partial
from pathlib import Path

from PyQt5.QtCore import QObject, pyqtSignal

from acquisition import Recording, Setup
from acquisition.sources.replay import ReplaySource
from acquisition.thread import AcquisitionThread
from processing import ProcessingError
from processing.model import Model
from speller.audio import piper_voices
from speller.calibration.copy_spelling import CueSettings
from speller.errors import SpellerError
from speller.live.run import Plan
from speller.live.session import Session, View
from speller.people.folders import DataFolder
from speller.people.model_store import ModelStore
from speller.people.person import Person
from speller.people.settings import Settings
from speller.simulation.participant import WISHES
from speller.ui.app.jobs import Jobs
from speller.workflows.connection import Connection
from speller.writing.prediction import predictors

log = logging.getLogger(__name__)


class Step(IntEnum):
    PERSON = 0
    AMPLIFIER = 1
    SIGNAL = 2
    CALIBRATION = 3
    SPELLING = 4


class Workspace(QObject):
    """The EEG comes from a `connection`, or else from a `recording`.

    Attributes
    ----------
    cue_settings, wishes
        How a calibration goes, and what the simulated participant writes.
    uncalibrated
        Whether the next spelling starts with no model.
    recordings_model
        One that was just made from the recording, which may be anybody's.
    """

    go = pyqtSignal(int)
    run_ready = pyqtSignal()

    def __init__(self, data: DataFolder) -> None:
        super().__init__()
        self.data = data
        self.jobs = Jobs()
        self.cue_settings = CueSettings()
        self.uncalibrated = False
        self.wishes = WISHES.capitalize() + "{Speak}"
        self.person: Person | None = None
        self.settings = Settings()
        self.connection: Connection | None = None
        self.recording: Recording | None = None
        self.recordings_model: Model | None = None
        self.session: Session | None = None
        self._after_run: Callable[[View], object] = bool

    def choose(self, person: Person) -> None:
        self.settings, self.person = person.settings(), person

    def save(self, settings: Settings) -> None:
        assert self.person
        self.settings = settings
        try:
            self.person.save_settings(replace(settings, model=self.person.settings().model))
        except SpellerError as error:
            log.warning("The settings hold for now, but were not saved: %s", error)

    def fetch_models(self) -> None:
        if voice := self.settings.writing.voice:
            self.jobs.run(
                "Getting the voice ready", partial(piper_voices.prepare, voice, self.jobs.report)
            )
        if (predictor := self.settings.writing.predictor) != predictors.BUILT_IN:
            fetch = partial(predictors.prepare, predictor, self.jobs.report)
            self.jobs.run("Getting the predictor ready", fetch)

    def use_model(self, path: Path) -> None:
        """With it come the amplifier, flashes and layout that it was made with."""
        assert self.person
        try:
            ModelStore(self.person).use(path)
        except (SpellerError, ProcessingError) as error:
            log.warning("%s", error)
        else:
            self.choose(self.person)

    def connect_to(self, setup: Setup, then: Step) -> None:
        def work() -> None:
            self._disconnect()
            self.connection = Connection(self.data, setup)

        self.jobs.run("Connecting to the amplifier", work, lambda _: self.go.emit(then))

    def open_recording(self, read: Callable[[], Recording], then: Step) -> None:
        def work() -> None:
            recording = read()
            self._disconnect()
            self.recording = recording

        self.jobs.run("Reading the recording", work, lambda _: self.go.emit(then))

    def start_run(self, make_plan: Callable[[], Plan], after: Callable[[View], object]) -> None:
        def work() -> None:
            plan = make_plan()
            amplifier = self.connection and self.connection.acquisition
            if self.recording:
                amplifier = AcquisitionThread(ReplaySource(self.recording)).__enter__()
            assert amplifier
            self.session = Session(amplifier, plan)

        self._after_run = after
        self.jobs.run("Getting ready", work, lambda _: self.run_ready.emit())

    def end_run(self) -> None:
        session = self.session
        assert session
        self.jobs.run("Saving", self._close_session, lambda _: self._after_run(session.view))

    def close(self) -> None:
        self.jobs.close()
        try:
            self._close_session()
        finally:
            self._disconnect()

    def _close_session(self) -> None:
        session, self.session = self.session, None
        if session:
            try:
                session.close()
            finally:
                if not self.connection:
                    session.acquisition.close()

    def _disconnect(self) -> None:
        connection, self.connection, self.recording = self.connection, None, None
        self.recordings_model = None
        if connection:
            connection.close()

"""What the application's steps share: the person, their amplifier, and the current run."""

import logging
import threading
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
from speller.languages import translate
from speller.live.run import Plan
from speller.live.session import Session, View
from speller.people.folders import DataFolder
from speller.people.model_store import ModelStore
from speller.people.person import Person
from speller.people.settings import Settings, with_changes
from speller.people.watch_terms import terms_for
from speller.safety.link import SpellerLink
from speller.system.notices import Notice
from speller.ui.app.jobs import Jobs
from speller.workflows.connection import Connection
from speller.workflows.spelling import SpellingOptions, login_command, with_setup
from speller.writing.prediction import predictors

log = logging.getLogger(__name__)

CONNECTING = "Connecting to the amplifier"
WAITING = "Waiting for the amplifier. Spelling starts as soon as it is there."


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
    settings
        The person's, with whatever a command's flags have changed for now.
    spelling
        A command's other flags, and whether the next spelling starts with no model.
    recordings_model
        A model that was just made from the recording, which may be anybody's.
    watch
        The link to the watchdog of the person who spelled last.
    restarts
        Whether that watchdog starts the speller again after a crash, as at login.
    amplifier_from_flags
        Whether a command named the amplifier. It is then not stored as the person's.
    """

    go = pyqtSignal(int)
    run_ready = pyqtSignal(bool)

    def __init__(self, data: DataFolder) -> None:
        super().__init__()
        self.data = data
        self.jobs = Jobs()
        self.cue_settings = CueSettings()
        self.spelling = SpellingOptions()
        self.person: Person | None = None
        self.settings = self._stored = Settings()
        self.connection: Connection | None = None
        self.amplifier_from_flags = False
        self.recording: Recording | None = None
        self.recordings_model: Model | None = None
        self.watch: SpellerLink | None = None
        self.restarts = True
        self.session: Session | None = None
        self._after_run: Callable[[View], object] = bool
        self._giving_up: threading.Event | None = None

    @property
    def is_waiting(self) -> bool:
        return self._giving_up is not None

    def choose(self, person: Person) -> None:
        """Read the person's settings. Flags hold until another person is chosen."""
        stored = person.settings()
        if person == self.person:
            self.settings = with_changes(self.settings, self._stored, stored)
        else:
            self.settings, self.spelling = stored, SpellingOptions()
        self.person, self._stored = person, stored

    def save(self, settings: Settings) -> None:
        """Store what differs from the current settings, and so nothing that only flags set."""
        assert self.person
        before, self.settings = self.settings, settings
        try:
            self.person.save_settings(
                stored := with_changes(self.person.settings(), before, settings)
            )
            self._stored = stored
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
        """Use a model, with the amplifier, flashes and layout that it was made with."""
        assert self.person
        try:
            ModelStore(self.person).use(path)
        except (SpellerError, ProcessingError) as error:
            log.warning("%s", error)
        else:
            self.reload_model()

    def reload_model(self) -> None:
        """Follow a change of the model in use. It replaces one that a flag named."""
        assert self.person
        self.choose(self.person)
        self.spelling = replace(self.spelling, model=None)

    def connect_to(self, setup: Setup, then: Step) -> None:
        def work() -> None:
            self._disconnect()
            self.connection = Connection(self.data, setup)

        self.jobs.run(CONNECTING, work, lambda _: self.go.emit(then))

    def connect_for_command(
        self, setup: Setup, watch: SpellerLink, wait: bool, then: Callable[[], object]
    ) -> None:
        """Connect, and call `then`. After `stop_waiting`, there is no `connection` by then."""
        waiting, giving_up = Notice(log, "The amplifier is there."), threading.Event()

        def work() -> None:
            try:
                if wait:
                    self.connection = Connection.awaited(
                        self.data, setup, watch, giving_up, waiting.set
                    )
                else:
                    self.connection = Connection(self.data, setup)
            finally:
                self._giving_up = None
                waiting.set("", None if self.connection else "The waiting has ended.")
            if giving_up.is_set():
                self._disconnect()

        self.amplifier_from_flags, self._giving_up = True, giving_up if wait else None
        doing = translate(WAITING, watch.terms.language) if wait else CONNECTING
        self.jobs.run(doing, work, lambda _: then())

    def stop_waiting(self) -> None:
        if giving_up := self._giving_up:
            giving_up.set()

    def open_recording(self, read: Callable[[], Recording], then: Step) -> None:
        def work() -> None:
            recording = read()
            self._disconnect()
            self.recording = recording

        self.jobs.run("Reading the recording", work, lambda _: self.go.emit(then))

    def watch_over_the_person(self) -> SpellerLink:
        """The link for their next run. It is refused while anyone else is watched over."""
        assert self.person and self.connection
        care, writing = self.settings.care, self.settings.writing
        terms = terms_for(self.person, care.cut_off_s, writing.language, care.switch)
        terms = with_setup(terms, self.connection.setup)
        if self.restarts:
            terms = replace(terms, restart=tuple(login_command(self.data, self.person)))
        if self.watch and self.watch.terms.folder == terms.folder:
            self.watch.terms = replace(terms, restart=self.watch.terms.restart or terms.restart)
            return self.watch
        if self.watch:
            self._refuse_while_watching()
            self.watch.close()
        self.watch = SpellerLink(terms)
        return self.watch

    def refuse_if_watched(self) -> None:
        """The watchdog writes to the person's folder, so that must stay where it is."""
        if self.watch and self.person and self.watch.terms.name == self.person.name:
            self._refuse_while_watching()

    def start_run(
        self,
        make_plan: Callable[[], Plan],
        after: Callable[[View], object],
        *,
        warn_first: bool = False,
    ) -> None:
        def work() -> None:
            plan = make_plan()
            amplifier = self.connection and self.connection.acquisition
            if self.recording:
                amplifier = AcquisitionThread(ReplaySource(self.recording)).__enter__()
            assert amplifier
            self.session = Session(amplifier, plan)

        self._after_run = after
        self.jobs.run("Getting ready", work, lambda _: self.run_ready.emit(warn_first))

    def end_run(self, session: Session) -> None:
        self.jobs.run("Saving", self._close_session, lambda _: self._after_run(session.view))

    def close(self) -> None:
        self.stop_waiting()
        self.jobs.close()
        try:
            self._close_session()
        finally:
            self._disconnect()
            if self.watch:
                self.watch.close()

    def _refuse_while_watching(self) -> None:
        if self.watch and self.watch.is_on:
            name = self.watch.terms.name
            raise SpellerError(f"first end the watch over {name}, at the foot of the window")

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
        self.recordings_model, self.amplifier_from_flags = None, False
        if connection:
            connection.close()

"""An open amplifier, and what every live run at it has in common."""

import logging
import threading
from collections.abc import Callable
from typing import TYPE_CHECKING, Self

from acquisition import Setup, SourceError
from acquisition.formats.journal import STREAM_NAME
from acquisition.sources import make_source
from acquisition.sources.base import Source
from acquisition.sources.simulated import SimulatedSource
from acquisition.thread import RETRY_S, AcquisitionThread
from speller.engine.layout import Layout
from speller.live.run import Plan
from speller.people.folders import DataFolder
from speller.people.person import Person
from speller.people.recording_store import RecordingStore
from speller.people.settings import Settings
from speller.safety.calls import Cause
from speller.safety.link import SpellerLink
from speller.simulation.participant import Participant

if TYPE_CHECKING:
    from acquisition.lsl import MarkerOutlet

log = logging.getLogger(__name__)

SIMULATOR_S = 10.0  # for a simulated person in another process to find our markers


def is_simulated(source: Source) -> bool:
    return isinstance(source, SimulatedSource) or source.wants_markers


class Connection:
    """An open amplifier, and the LSL markers if LabRecorder or a simulated person needs them.

    Making one may take some seconds, and it must be closed.
    """

    def __init__(self, data: DataFolder, setup: Setup) -> None:
        self.setup = setup
        self.source = make_source(setup)
        self.acquisition = AcquisitionThread(self.source).__enter__()
        self.info = self.acquisition.info
        self.data = data
        self._outlet: MarkerOutlet | None = None
        try:
            if setup.markers or self.source.wants_markers:
                self._publish_markers()
        except BaseException:
            self.close()
            raise

    @classmethod
    def awaited(
        cls,
        data: DataFolder,
        setup: Setup,
        watch: SpellerLink,
        giving_up: threading.Event,
        tell: Callable[[str], object],
    ) -> Self | None:
        """Wait for the amplifier until `giving_up` is set. `tell` hears why it is not there."""
        make_source(setup)  # refuses a mistake in its name at once
        while not giving_up.is_set():
            try:
                return cls(data, setup)
            except SourceError as error:
                watch.fail(error, Cause.NO_AMPLIFIER)
                tell(f"Waiting for the amplifier: {error}")
                giving_up.wait(RETRY_S)
        return None

    @property
    def has_participant(self) -> bool:
        """Whether the simulated person runs in this process."""
        return isinstance(self.source, SimulatedSource)

    @property
    def publishes(self) -> bool:
        return self._outlet is not None

    @property
    def is_simulated(self) -> bool:
        return is_simulated(self.source)

    def participant(self, layout: Layout, wishes: str) -> Participant | None:
        if not isinstance(self.source, SimulatedSource):
            return None
        return Participant(wishes, layout, self.source.see)

    def plan(
        self, kind: str, person: Person, settings: Settings, participant: Participant | None
    ) -> Plan:
        """A run with no task yet, recorded in the person's folder."""
        return Plan(
            stimuli=settings.stimuli,
            writing=settings.writing,
            delay_s=self.data.delay_s(self.info.name),
            record_to=RecordingStore(person).new_path(kind) if settings.care.record else None,
            publishes=self.publishes,
            sinks=[self._outlet.write] if self._outlet else [],
            onlooker=participant.hear if participant else None,
            notes={"kind": kind, "writing": settings.writing},
        )

    def close(self) -> None:
        outlet, self._outlet = self._outlet, None
        if outlet:
            outlet.close()
        self.acquisition.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _publish_markers(self) -> None:
        from acquisition import lsl

        self._outlet = lsl.MarkerOutlet(STREAM_NAME, self.source.clock)
        if self.source.wants_markers and not self._outlet.wait_for_listener(SIMULATOR_S):
            log.warning("The simulated participant has not found the speller's markers.")

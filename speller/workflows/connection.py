"""The plans for one person's live runs, at one amplifier."""

import logging
from dataclasses import replace
from typing import TYPE_CHECKING

from acquisition import Source, StreamInfo
from acquisition.formats.journal import STREAM_NAME
from acquisition.sources.simulated import SimulatedSource
from processing.methods import find_method
from processing.model import Model
from speller.calibration.copy_spelling import CopySpelling, Course, choose_cues
from speller.engine.layout import load_layout
from speller.engine.stimuli import Stimuli
from speller.live.journal import Sink
from speller.live.replay import Replay
from speller.live.run import Plan, model_columns
from speller.live.type_elsewhere import Keyboard
from speller.people.folders import DataFolder, Person
from speller.people.saved_spelling import SavedSpelling
from speller.people.settings import Settings
from speller.simulation.participant import WISHES, Participant
from speller.system.background import Background

if TYPE_CHECKING:
    from acquisition.lsl import MarkerOutlet

log = logging.getLogger(__name__)

SIMULATOR_S = 10.0  # for a simulated person in another process to find our markers


class Desk:
    """Knows who else must hear of a run: a simulated participant, or LabRecorder.

    Making one may take some seconds.
    """

    def __init__(
        self, data: DataFolder, person: Person, source: Source, info: StreamInfo, markers: bool
    ) -> None:
        self.data = data
        self.person = person
        self._source = source
        self._info = info
        self._outlet: MarkerOutlet | None = None
        if markers or source.wants_markers:
            from acquisition import lsl

            self._outlet = lsl.MarkerOutlet(STREAM_NAME, source.clock)
            if source.wants_markers and not self._outlet.wait_for_listener(SIMULATOR_S):
                log.warning("The simulated participant has not found the speller's markers.")

    def calibration(self, settings: Settings, course: Course) -> tuple[Plan, CopySpelling]:
        page = load_layout(settings.writing.layout).home
        method = find_method(course.method)
        cues = choose_cues(page, course.characters, course.text)
        executor = Background() if course.stop_early else None
        task = CopySpelling(page, cues, method, course.sequences, executor)
        plan = self._plan("calibration", settings, self._participant(settings, ""))
        return replace(plan, task=task, epochs=method.epochs), task

    def spelling(
        self,
        settings: Settings,
        model: Model,
        *,
        wishes: str = WISHES,
        selections: int | None = None,
        until_done: bool = False,
        keep_model: bool = True,
    ) -> Plan:
        """Free spelling, or the flashes of a recording if that is what the source plays.

        It ends after so many `selections`, or with `until_done` when a simulated participant has
        written their `wishes`.
        """
        model_columns(model, self._info, self._info.name)
        writing = settings.writing
        participant = self._participant(settings, wishes)
        plan = replace(self._plan("spelling", settings, participant), model=model)
        if script := self._source.script:
            replay = Replay(
                script, model, sequences=writing.sequences, error_rate=writing.error_rate
            )
            return replace(plan, task=replay, delay_s=0.0)
        warn_of_other_stimuli(model, settings.stimuli)
        simulated = participant or self._source.wants_markers
        if model.description.amplifier == SimulatedSource.NAME and not simulated:
            log.warning("The model was made with the simulated person. Calibrate with this one.")

        def enough(trials: int) -> bool:
            return trials == selections or bool(until_done and participant and participant.done)

        listeners = [Keyboard(self.person.text())] if writing.type_elsewhere else []
        task = SavedSpelling(
            self.person, writing, model, Background, keep_model=keep_model, enough=enough
        )
        return replace(plan, task=task, listeners=listeners, speaks=writing.language)

    def _participant(self, settings: Settings, wishes: str) -> Participant | None:
        if not isinstance(self._source, SimulatedSource):
            return None
        return Participant(wishes, load_layout(settings.writing.layout), self._source.see)

    def _plan(self, kind: str, settings: Settings, participant: Participant | None) -> Plan:
        sinks: list[Sink] = [self._outlet.write] if self._outlet else []
        return Plan(
            stimuli=settings.stimuli,
            delay_s=self.data.delay_s(self._info.name),
            record_to=self.person.new_recording_path(kind),
            sinks=[*sinks, participant.hear] if participant else sinks,
            notes={"kind": kind, "writing": settings.writing},
        )


def warn_of_other_stimuli(model: Model, stimuli: Stimuli) -> None:
    def alike(then: object, now: object) -> bool:
        if isinstance(then, int | float) and isinstance(now, int | float):
            return abs(then - now) <= 0.2 * now
        return then == now

    now = stimuli.shaping()
    if differences := [
        f"{name} {then}, and now {now[name]}"
        for name, then in model.description.stimuli.items()
        if name in now and not alike(then, now[name])
    ]:
        log.warning(
            "The model was calibrated with other flashes (%s). Expect more errors, "
            "or calibrate again.",
            "; ".join(differences),
        )

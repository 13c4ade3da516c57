"""Spelling at an amplifier, for a person whose text is kept."""

import logging
from dataclasses import replace

from acquisition.sources.simulated import SimulatedSource
from processing.model import Model
from speller.engine.stimuli import Stimuli
from speller.live.replay import Replay
from speller.live.run import Plan, model_columns
from speller.live.type_elsewhere import Keyboard
from speller.people.folders import Person
from speller.people.saved_spelling import SavedSpelling
from speller.people.settings import Settings
from speller.simulation.participant import WISHES
from speller.system.background import Background
from speller.workflows.connection import Connection

log = logging.getLogger(__name__)


def spelling_plan(
    connection: Connection,
    person: Person,
    settings: Settings,
    model: Model,
    *,
    wishes: str = WISHES,
    selections: int | None = None,
    until_done: bool = False,
    keep_model: bool = True,
    script_language: str | None = None,
) -> Plan:
    """Free spelling, or the flashes of a recording if that is what the source plays.

    It ends after so many `selections`, or with `until_done` when a simulated participant has
    written their `wishes`. A recording has its own prior, unless a `script_language` is given.
    """
    model_columns(model, connection.info, connection.info.name)
    writing = settings.writing
    participant = connection.participant(settings, wishes)
    plan = replace(connection.plan("spelling", person, settings, participant), model=model)
    if script := connection.source.script:
        replay = Replay(
            script[:selections],
            model,
            sequences=writing.sequences,
            error_rate=writing.error_rate,
            language=script_language,
        )
        return replace(plan, task=replay, delay_s=0.0)

    warn_of_other_stimuli(model, settings.stimuli)
    if model.description.amplifier == SimulatedSource.NAME and not connection.is_simulated:
        log.warning("The model was made with the simulated person. Calibrate with this one.")

    def enough(trials: int) -> bool:
        return trials == selections or bool(until_done and participant and participant.done)

    listeners = [Keyboard(person.text())] if writing.type_elsewhere else []
    task = SavedSpelling(person, writing, model, Background, keep_model=keep_model, enough=enough)
    return replace(plan, task=task, listeners=listeners, speaks=writing.language)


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

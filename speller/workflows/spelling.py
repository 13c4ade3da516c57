"""Spelling at an amplifier, for a person whose text is kept."""

import logging
import sys
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace

from acquisition import AcquisitionError
from acquisition.electrodes import canonical
from acquisition.sources.simulated import SimulatedSource
from processing.model import Model
from speller.calibration.self_training import learner_for
from speller.calibration.verdict import USABLE_AUC
from speller.engine.layout import load_layout
from speller.engine.paradigms import RSVP
from speller.engine.stimuli import Stimuli
from speller.errors import SpellerError
from speller.live.replay import Replay
from speller.live.run import Plan, model_columns
from speller.live.type_elsewhere import TYPING_ELSEWHERE, Keyboard
from speller.live.watch import Watch
from speller.people.folders import DataFolder
from speller.people.person import Person
from speller.people.saved_spelling import SavedSpelling
from speller.people.settings import Settings
from speller.people.stored_call import StoredCall
from speller.simulation.participant import WISHES
from speller.system.background import Background
from speller.workflows.connection import Connection
from speller.writing.settings import Writing

log = logging.getLogger(__name__)


def spelling_plan(
    connection: Connection,
    person: Person,
    settings: Settings,
    model: Model | None,
    *,
    watch: Watch | None = None,
    wishes: str = WISHES,
    selections: int | None = None,
    until_done: bool = False,
    keep_model: bool = True,
    script_language: str | None = None,
) -> Plan:
    """Free spelling, or the flashes of a recording if that is what the source plays.

    With no model it learns one. It ends after so many `selections`, or with `until_done` when a
    simulated participant has written their `wishes`. A recording has its own prior, unless a
    `script_language` is given.
    """
    info = connection.info
    if model:
        model_columns(model, info, info.name)
    settings = _with_a_layout(settings)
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
            learner=None if model else learner_for(None, info, Background()),
        )
        return replace(plan, task=replay, delay_s=0.0)

    if model:
        _warn_of_model(model, settings, connection)
    if settings.stimuli.paradigm == RSVP:
        log.warning("One key at a time has been tried only in simulation.")

    def enough(trials: int) -> bool:
        return trials == selections or bool(until_done and participant and participant.done)

    watch = watch or watch_over(person, settings)
    learns = writing.learn or not model
    task = SavedSpelling(
        person,
        replace(settings, setup=connection.setup),
        model,
        lambda: (
            learner_for(model, info, Background(), settings.stimuli.response_settings())
            if learns
            else None
        ),
        help_call=watch.help_call,
        keep_model=keep_model,
        enough=enough,
    )
    side_jobs = _keyboard(task.text, writing.send_enter) if writing.type_elsewhere else {}
    return replace(plan, task=task, side_jobs=side_jobs, watch=watch, speaks=True)


def reconnected_for(model: Model | None, connection: Connection) -> Connection:
    """This connection; or, if only the stream's own labels fit the model, a new one by those.

    Older releases decoded every channel of some connectors, under the labels that they ship.
    """
    wanted, setup = model.description.channels if model else (), connection.setup
    if not model or _has(wanted, connection.info.eeg_channels) or setup.montage.channels:
        return connection
    connection.close()
    montage = replace(setup.montage, preset="none", channels=wanted)
    try:
        return Connection(connection.data, replace(setup, montage=montage))
    except AcquisitionError:
        model_columns(model, connection.info, connection.info.name)  # says what is missing
        raise


def _has(wanted: Sequence[str], channels: Sequence[str]) -> bool:
    return set(map(canonical, wanted)) <= set(map(canonical, channels))


def watch_over(person: Person, settings: Settings) -> Watch:
    call, language = StoredCall(person), settings.writing.language
    return Watch(person.name, call, settings.care.cut_off_s, person.folder, language=language)


def open_call(data: DataFolder) -> Watch | None:
    """A call for help that was open when the speller last ended."""
    for person in data.people():
        if StoredCall(person).is_open:
            settings = Settings()
            with suppress(SpellerError):  # a newer version's: the call matters more
                settings = person.settings()
            (watch := watch_over(person, settings)).end()
            return watch
    return None


def remember_connection(person: Person, connection: Connection, model: Model) -> None:
    """Store how the amplifier of the model in use is reached now, such as on another port."""
    settings = person.settings()
    if not settings.setup or model.description.amplifier == connection.info.name:
        try:
            person.save_settings(replace(settings, setup=connection.setup))
        except SpellerError as error:
            log.warning("The amplifier is not remembered: %s", error)


def login_command(data: DataFolder, person: Person) -> list[str]:
    """Spells for one person with nobody there to start it, or to start it again."""
    speller = [sys.executable, "-m", "speller", "spell", f"--data-dir={data.root.resolve()}"]
    return [*speller, f"--user={person.name}", "--fullscreen", "--wait", "--restart"]


def _warn_of_model(model: Model, settings: Settings, connection: Connection) -> None:
    warn_of_other_stimuli(model, settings.stimuli)
    if model.description.figures.get("auc", 1) < USABLE_AUC:
        log.warning("This model is too weak to rely on for calling help. Calibrate again.")
    if model.description.amplifier == SimulatedSource.NAME and not connection.is_simulated:
        log.warning("The model was made with the simulated person. Calibrate with this one.")


def _with_a_layout(settings: Settings) -> Settings:
    """A layout file that has been moved or spoilt must not leave the person with none."""
    try:
        load_layout(settings.writing.layout)
    except SpellerError as error:
        log.warning("%s. The usual layout is used.", error)
        return replace(settings, writing=replace(settings.writing, layout=Writing().layout))
    return settings


def _keyboard(text: str, sends_enter: bool) -> dict[str, Keyboard]:
    try:
        return {TYPING_ELSEWHERE: Keyboard(text, sends_enter)}
    except SpellerError as error:
        log.warning("%s. Spelling goes on here.", error)
        return {}


def warn_of_other_stimuli(model: Model, stimuli: Stimuli) -> None:
    def alike(then: object, now: object) -> bool:
        if isinstance(then, int | float) and isinstance(now, int | float):
            return abs(then - now) <= 0.2 * now
        return then == now

    now = stimuli.response_settings()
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

"""Live spelling by a person whose text is saved."""

import logging
import sys
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace

import msgspec

from acquisition import AcquisitionError, Setup
from acquisition.electrodes import canonical
from acquisition.sources.simulated import SimulatedSource
from processing.model import Model
from speller.calibration.self_training import learner_for
from speller.calibration.verdict import USABLE_AUC
from speller.engine.layout import load_layout
from speller.engine.paradigms import RSVP
from speller.engine.stimuli import Stimuli
from speller.errors import SpellerError
from speller.languages import translate
from speller.live.replay import Replay
from speller.live.run import Plan, model_columns
from speller.live.type_elsewhere import TYPING_ELSEWHERE, Keyboard
from speller.people.folders import DataFolder
from speller.people.model_store import ModelStore
from speller.people.person import Person
from speller.people.saved_spelling import SavedSpelling, layout_for
from speller.people.settings import Settings
from speller.people.watch_terms import terms_for
from speller.safety.call_log import help_is_stored
from speller.safety.calls import Ending
from speller.safety.link import SpellerLink
from speller.safety.protocol import Terms
from speller.simulation.participant import WISHES
from speller.system.background import Background
from speller.system.notices import NEWS
from speller.workflows.connection import Connection
from speller.writing.adaptation.learner import Learner
from speller.writing.keys.added_keys import has_help
from speller.writing.settings import Writing

log = logging.getLogger(__name__)


@dataclass(frozen=True, eq=False)
class SpellingOptions:
    """What is asked of spelling, beyond the person's settings.

    Attributes
    ----------
    model
        One to use in place of the person's. What is learnt from it is not saved.
    uncalibrated
        Whether to start with no model, and learn one.
    wishes
        What a simulated participant writes. With `until_written`, the run ends after that.
    selections, seconds
        After which the run ends.
    script_language
        For a stream that plays a recording, a prior to use in place of the recording's own.
    finish_plan
        Changes each plan before it runs, as to add listeners.
    """

    model: Model | None = None
    uncalibrated: bool = False
    wishes: str = WISHES.capitalize() + "{Speak}"
    until_written: bool = False
    selections: int | None = None
    seconds: float | None = None
    script_language: str | None = None
    finish_plan: Callable[[Plan, Connection], Plan] = lambda plan, connection: plan

    def model_for(self, person: Person) -> Model | None:
        return None if self.uncalibrated else self.model or ModelStore(person).load()


@dataclass(frozen=True, eq=False)
class SpellingRequest:
    """All that `speller spell` asks for. `settings` are the person's, as its flags change them.

    With `wait`, a missing amplifier is waited for, and is no error.
    """

    data: DataFolder
    person: Person
    settings: Settings
    setup: Setup
    options: SpellingOptions
    watch: SpellerLink
    wait: bool = False


def spelling_plan(
    connection: Connection,
    person: Person,
    settings: Settings,
    model: Model | None,
    options: SpellingOptions,
    watch: SpellerLink,
) -> Plan:
    """Free spelling, or the flashes of a recording if that is what the source plays."""
    info = connection.info
    if model:
        model_columns(model, info, info.name)
    settings = _with_a_layout(settings)
    writing = settings.writing
    participant = connection.participant(layout_for(person, writing), options.wishes)
    plan = replace(
        connection.plan("spelling", person, settings, participant),
        model=model,
        title=translate("{name} is spelling", writing.language, name=person.name),
        seconds=options.seconds,
    )
    if script := connection.source.script:
        watch.end(Ending.COMMAND)  # there is nobody to watch over
        replay = Replay(
            script[: options.selections],
            model,
            sequences=writing.sequences,
            error_rate=writing.error_rate,
            language=options.script_language,
            learner=None if model else learner_for(None, info, Background()),
        )
        return options.finish_plan(replace(plan, task=replay, delay_s=0.0), connection)

    if model:
        _warn_of_model(model, settings, connection)
    if not has_help(writing.load_layout()):
        log.warning("This layout has no Help, so that key is added to it.", extra=NEWS)
    if settings.stimuli.paradigm == RSVP:
        log.warning("One key at a time has been tried only in simulation.")

    def enough(trials: int) -> bool:
        written = options.until_written and participant and participant.done
        return trials == options.selections or bool(written)

    def learner() -> Learner | None:
        stimuli = settings.stimuli.response_settings()
        return (
            learner_for(model, info, Background(), stimuli) if writing.learn or not model else None
        )

    task = SavedSpelling(
        person,
        replace(settings, setup=connection.setup),
        model,
        learner,
        help_call=watch,
        keep_model=not (model and options.model),
        enough=enough,
    )
    side_jobs = _keyboard(writing.send_enter) if writing.type_elsewhere else {}
    plan = replace(plan, task=task, side_jobs=side_jobs, watch=watch, speaks=True)
    return options.finish_plan(plan, connection)


def reconnected_for(model: Model | None, connection: Connection) -> Connection:
    """The connection, or a new one with the stream's own labels if only those fit the model.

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


def open_call(data: DataFolder) -> SpellerLink | None:
    """For a call for help that was open when the speller last ended."""
    calling = (person for person in data.people() if help_is_stored(person.folder))
    return next((SpellerLink(terms_for(person)) for person in calling), None)


def remember_connection(person: Person, connection: Connection, model: Model) -> None:
    """Store how the amplifier of the model in use is reached now, such as on another port.

    Any amplifier replaces the simulated person, or a login would start spelling with that.
    """
    settings = person.settings()
    has_none = not settings.setup or settings.setup.source == Setup().source
    if has_none or model.description.amplifier == connection.info.name:
        try:
            person.save_settings(replace(settings, setup=connection.setup))
        except SpellerError as error:
            log.warning("The amplifier is not remembered: %s", error)


def with_setup(terms: Terms, setup: Setup) -> Terms:
    """The terms under which a speller that has crashed comes back to this amplifier."""
    return replace(terms, amplifier=msgspec.json.encode(setup).decode())


def setup_in_use(terms: Terms) -> Setup | None:
    return msgspec.json.decode(terms.amplifier, type=Setup) if terms.amplifier else None


def login_command(data: DataFolder, person: Person) -> list[str]:
    """The command that starts spelling for one person at login, and again after a crash."""
    speller = [sys.executable, "-m", "speller", "spell", f"--data-dir={data.root.resolve()}"]
    return [*speller, f"--user={person.name}", "--fullscreen", "--wait", "--restart"]


def _warn_of_model(model: Model, settings: Settings, connection: Connection) -> None:
    warn_of_other_stimuli(model, settings.stimuli)
    if model.description.figures.get("auc", 1) < USABLE_AUC:
        log.warning("This model is too weak to rely on for calling help. Calibrate again.")
    if model.description.amplifier == SimulatedSource.NAME and not connection.is_simulated:
        log.warning("The model was made with the simulated person. Calibrate with this one.")


def _with_a_layout(settings: Settings) -> Settings:
    """The settings, with the default layout if their own file is missing or damaged."""
    try:
        load_layout(settings.writing.layout)
    except SpellerError as error:
        log.warning("%s. The usual layout is used.", error)
        return replace(settings, writing=replace(settings.writing, layout=Writing().layout))
    return settings


def _keyboard(sends_enter: bool) -> dict[str, Keyboard]:
    try:
        return {TYPING_ELSEWHERE: Keyboard(sends_enter)}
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

"""One run: raw chunks in, through the conditioner to the engine, with everything recorded."""

import logging
import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Self

import numpy as np

from acquisition import AcquisitionError, Chunk, Recording, StreamInfo
from acquisition.conditioner import Conditioner, Eeg
from acquisition.electrodes import canonical, find_channels
from acquisition.recorder import Recorder
from acquisition.sources.simulated import SimulatedSource
from processing import EpochSpec
from processing.epochs import EpochStream
from processing.model import Model
from processing.training import Progress
from speller.engine.engine import Engine
from speller.engine.events import Event, Flashed, Listener, Prompted, Selected
from speller.engine.stimuli import Stimuli
from speller.engine.task import Task
from speller.errors import SpellerError
from speller.live.journal import Journal, Sink
from speller.safety.link import SpellerLink
from speller.system.side_jobs import SideJob
from speller.writing.settings import Writing

log = logging.getLogger(__name__)

LEAST_RATE_HZ = 40


@dataclass(frozen=True)
class Plan:
    """The task of a run, and everything that it is run with.

    Attributes
    ----------
    title
        For the window.
    seconds
        How long a session may last, if that is limited.
    epochs
        How to cut epochs when there is no model.
    delay_s
        From the screen to the amplifier's stamps.
    sinks
        Who gets the markers, besides the recording.
    onlooker
        A simulated person, who gets those of private writing too.
    listeners
        Who gets the engine's events.
    side_jobs
        By name, the jobs that get each selection on a thread of their own. They may fail or hang.
    watch
        The link to the watchdog, if the person can call for help.
    give_up_s
        How long it goes on with no signal.
    publishes
        Whether the markers go out to the network.
    writing
        For the language of the screen, and the voice.
    speaks
        Whether the screen says words aloud.
    notes
        More to record about the run, such as its settings.
    """

    task: Task = field(default_factory=Task)
    model: Model | None = None
    title: str = ""
    seconds: float | None = None
    epochs: EpochSpec = field(default_factory=EpochSpec)
    stimuli: Stimuli = field(default_factory=Stimuli)
    seed: int | None = None
    delay_s: float = 0.0
    record_to: Path | None = None
    sinks: Sequence[Sink] = ()
    onlooker: Sink | None = None
    listeners: Sequence[Listener] = ()
    side_jobs: Mapping[str, Callable[[Selected], None]] = field(default_factory=dict)
    watch: SpellerLink | None = None
    give_up_s: float = math.inf
    publishes: bool = False
    writing: Writing = field(default_factory=Writing)
    speaks: bool = False
    notes: dict[str, Any] = field(default_factory=dict)


def model_columns(model: Model, info: StreamInfo, name: str) -> tuple[int, ...]:
    """Where the model's channels are in the EEG of `name`, a stream or a file."""
    if info.rate_hz < LEAST_RATE_HZ:
        raise SpellerError(f"{name} has {info.rate_hz:g} samples a second, too few to decode")
    try:
        return find_channels(model.description.channels, info.eeg_channels)
    except AcquisitionError as error:
        raise SpellerError(f"the model does not fit {name}: {error}") from error


class Run:
    """Drives one engine. It has no thread of its own, and must be closed."""

    def __init__(self, info: StreamInfo, plan: Plan) -> None:
        model = plan.model
        self.info = info
        self.plan = plan
        self.conditioner = Conditioner(info)
        self.columns = model_columns(model, info, info.name) if model else range(len(info.eeg))
        if model:
            _warn_of_other_reference(model, info)
        spec = model.description.epochs if model else plan.epochs
        self.engine = Engine(
            plan.task,
            EpochStream(spec, len(self.columns), self.conditioner.rate_hz),
            model.decoder if model else None,
            plan.stimuli,
            plan.seed,
            plan.delay_s,
        )
        self._side_jobs = [SideJob(job, doing) for doing, job in plan.side_jobs.items()]
        self.engine.listeners += [*plan.listeners, self._hear]
        self._recorder = Recorder(plan.record_to, info) if plan.record_to else None
        self._private_from_s = math.inf
        sinks = [*plan.sinks, *([self._recorder.write] if self._recorder else [])]
        if sinks or plan.onlooker:
            about = {"stimuli": plan.stimuli, "delay_s": plan.delay_s, **plan.notes}
            about["model"] = model and model.fingerprint
            self.engine.listeners.append(Journal(about, plan.task.text, sinks, plan.onlooker))

    def feed(self, chunk: Chunk, *, last: bool = False) -> Eeg:
        if self._recorder:
            self._recorder.write(self._without_private_eeg(chunk))
        eeg = self.conditioner.process(chunk, last=last)
        self.engine.feed(eeg.pick(self.columns))
        return eeg

    def end(self) -> None:
        """The samples have run out: use those that were held back, and finish."""
        self.feed(Chunk.empty(len(self.info.channels)), last=True)
        self.engine.finish()

    def play(
        self, recording: Recording, chunk_size: int = 0, progress: Progress = lambda share: None
    ) -> None:
        """Feed a whole recording, as fast as the processor allows."""
        fed = 0
        for chunk in recording.chunks(chunk_size):
            self.feed(chunk)
            fed += len(chunk.stamps_s)
            progress(fed / len(recording.stamps_s))
        self.end()

    def simulate(self, source: SimulatedSource) -> None:
        """Run the task to its end on simulated time, with every flash shown on the dot."""
        engine, time_s = self.engine, 0.0
        while not engine.finished:
            stimulus = engine.upcoming
            time_s = max(time_s, stimulus.due_s) if stimulus else time_s + 0.1
            self.feed(source.until(time_s))
            if stimulus and stimulus is engine.upcoming:
                engine.shown(stimulus, time_s)

    def close(self) -> None:
        try:
            self.engine.interrupt("the run was stopped")
            self.end()
        finally:
            self.plan.task.close()
            if self._recorder:
                self._recorder.close()
            for side_job in self._side_jobs:
                side_job.close()

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _hear(self, event: Event) -> None:
        trial = self.engine.trial
        match event:
            case Selected():
                for side_job in self._side_jobs:
                    side_job(event)
            case Flashed(number, flash) if (
                trial and trial.number == number and trial.prompt.private
            ):
                self._private_from_s = min(self._private_from_s, flash.onset_s)
            case Prompted(prompt=prompt) if not prompt.private:
                self._private_from_s = math.inf

    def _without_private_eeg(self, chunk: Chunk) -> Chunk:
        """The stamps and the counter stay, so that a replay times what follows as the run did."""
        if not (rows := chunk.stamps_s >= self._private_from_s).any():
            return chunk
        columns = np.arange(len(self.info.channels)) != self.info.counter
        return Chunk(np.where(np.outer(rows, columns), np.nan, chunk.samples), chunk.stamps_s)


def _warn_of_other_reference(model: Model, info: StreamInfo) -> None:
    then, now = model.description.reference, info.reference_channels
    if set(map(canonical, then)) != set(map(canonical, now)):
        log.warning(
            "The model was calibrated with another reference (%s, and now %s). Expect errors.",
            *(
                f"{len(names)} channels"
                if len(names) > 2
                else " ".join(names) or "the amplifier's own"
                for names in (then, now)
            ),
        )

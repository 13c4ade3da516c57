"""Labelled epochs to train on, cut by the same code that cuts them live."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

import numpy as np
from scipy import signal

from acquisition import AcquisitionError, Chunk, Recording, StreamInfo
from acquisition.conditioner import Conditioner, Eeg
from acquisition.electrodes import find_channels
from acquisition.recording import Trial
from acquisition.timing.faults import LinkFaults
from processing import EpochSpec, Method
from processing.base import Array
from processing.epochs import EpochStream
from processing.filter import UNFILTERED
from speller.errors import SpellerError
from speller.live.run import LEAST_RATE_HZ

PROBES = 100
SAME = 0.99  # the correlation of two epochs
CHUNK = 4096  # samples; any size gives the same epochs
BLOCK = 60  # flashes that stand for a character in a recording that is one long trial


@dataclass(frozen=True, eq=False)
class LabelledEpochs:
    """An epoch `(n_channels, n_times)` for each flash of `trials`, in order; all are labelled."""

    info: StreamInfo
    channels: tuple[str, ...]
    epochs: Array
    trials: tuple[Trial, ...]
    link: LinkFaults = field(default_factory=LinkFaults)

    @cached_property
    def target(self) -> Array:
        return np.array([flash.target for trial in self.trials for flash in trial.flashes], bool)

    @cached_property
    def character(self) -> Array:
        return np.repeat(np.arange(len(self.trials)), [len(trial.flashes) for trial in self.trials])

    def subset(self, kept: Array) -> "LabelledEpochs":
        """The trials whose epochs are marked in `kept`."""
        trials = tuple(self.trials[number] for number in np.unique(self.character[kept]))
        return replace(self, epochs=self.epochs[kept], trials=trials)


def method_channels(method: Method, info: StreamInfo) -> tuple[str, ...]:
    """The channels that a method reads. A lone channel serves whatever its name."""
    return method.channels if method.channels and len(info.eeg) > 1 else info.eeg_channels


def cut_epochs(
    recordings: Sequence[Recording],
    method: Method,
    channels: tuple[str, ...] = (),
    *,
    zero_phase: bool = False,
) -> LabelledEpochs:
    """Epochs of `channels`, by default the first recording's, from every labelled flash.

    `zero_phase` filters forwards and backwards, as the papers did. That cannot be done live.
    """
    info = recordings[0].info
    channels = channels or method_channels(method, info)
    trials: list[Trial] = []
    epochs: list[Array] = []
    link = LinkFaults()
    for recording in recordings:
        labelled, conditioner = labelled_trials(recording), Conditioner(recording.info)
        trials += labelled
        own = _cut(recording, conditioner, labelled, method.epochs, channels, zero_phase)
        refuse_copy(own, epochs, recording.name)
        epochs += own
        link += LinkFaults.of(recording, conditioner.timeline)
    return LabelledEpochs(info, channels, np.stack(epochs), tuple(trials), link)


def refuse_copy(
    epochs: Sequence[Array] | Array, others: Sequence[Array] | Array, name: str
) -> None:
    """Real EEG never repeats, whatever the format or the unit in which it was saved again."""

    def shapes(some: Sequence[Array] | Array) -> Array:
        flat = np.nan_to_num([epoch[:8, ::4].ravel() for epoch in some]).astype(float)
        return np.asarray(flat / np.maximum(np.linalg.norm(flat, axis=1, keepdims=True), 1e-300))

    if len(others) and len(probes := epochs[:: max(1, len(epochs) // PROBES)]):
        likeness = shapes(probes) @ shapes(others).T
        # An artefact may look like many others; a copy looks like just one.
        if np.mean((likeness > SAME).sum(axis=1) == 1) > 0.2:
            raise SpellerError(
                f"{name} is a copy of other data here, so it would be tested on itself"
            )


def labelled_trials(recording: Recording) -> list[Trial]:
    trials = [
        replace(trial, flashes=flashes)
        for trial in recording.trials
        if (flashes := tuple(flash for flash in trial.flashes if flash.target is not None))
    ]
    if {flash.target for trial in trials for flash in trial.flashes} != {True, False}:
        advice = "it is not a copy-spelling run"
        if recording.markers and not trials:
            advice = (
                "its markers do not say which flashes the person was looking at. On the command "
                "line, name them with --target and --nontarget; `speller inspect` lists them"
            )
        raise SpellerError(f"{recording.name}: it has no targets and non-targets: {advice}")
    if trials[0].matrix or len(trials) >= 4:
        return trials
    return [
        Trial(trial.flashes[start:end])
        for trial in trials
        for start, end in pairwise([*range(0, len(trial.flashes), BLOCK), None])
    ]


def _cut(
    recording: Recording,
    conditioner: Conditioner,
    trials: Sequence[Trial],
    spec: EpochSpec,
    channels: tuple[str, ...],
    zero_phase: bool,
) -> list[Array]:
    info = recording.info
    try:
        columns = find_channels(channels, info.eeg_channels)
    except AcquisitionError as error:
        raise SpellerError(f"{recording.name}: {error}") from error
    if info.rate_hz < LEAST_RATE_HZ:
        raise SpellerError(f"{recording.name}: {info.rate_hz:g} samples a second are too few")
    pieces = [conditioner.process(chunk).pick(columns) for chunk in recording.chunks(CHUNK)]
    pieces.append(conditioner.process(Chunk.empty(len(info.channels)), last=True).pick(columns))
    if zero_phase:
        whole = Eeg(*map(np.concatenate, zip(*pieces, strict=True)))
        sections = spec.band.sections(conditioner.rate_hz)
        filtered = signal.sosfiltfilt(sections, whole.samples, axis=0)
        filtered[0] = 0  # the stream below takes its first sample for the electrodes' offsets
        pieces, spec = [whole._replace(samples=filtered)], replace(spec, band=UNFILTERED)

    stream: EpochStream[None] = EpochStream(spec, len(columns), conditioner.rate_hz)
    for trial in trials:
        for flash in trial.flashes:
            stream.expect(flash.onset_s, None)
    epochs = [epoch for piece in pieces for _, epoch in stream.push(*piece)]
    return epochs + [epoch for _, epoch in stream.drain()]

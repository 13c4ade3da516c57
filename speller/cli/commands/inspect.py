"""`speller inspect`"""

from __future__ import annotations

import shlex
from argparse import ArgumentParser, Namespace
from collections import Counter
from dataclasses import replace
from typing import TYPE_CHECKING

from speller.cli import output
from speller.cli.options import flags

if TYPE_CHECKING:
    from acquisition import Recording

MOST_LISTED = 30
SUMMARY = "describe a recording"
UNUSED = [flags.NO_DATA]


def add_flags(parser: ArgumentParser) -> None:
    flags.file(parser)
    flags.reading(parser)


def run(options: Namespace) -> None:
    from acquisition import read_runs
    from acquisition.formats import pick_run
    from acquisition.formats.suggestions import Suggestion, suggest
    from acquisition.timing.faults import LinkFaults
    from speller.cli.options import resolve

    runs = read_runs(options.file, replace(resolve.reading(options), run=None))
    recording = pick_run(runs, options.run or 1, options.file)
    info, flashes, samples = recording.info, recording.flashes, len(recording.stamps_s)
    labels = [flash.target for flash in flashes if flash.target is not None]
    markers = Counter(marker.text for marker in recording.markers)
    suggested, doubt = Suggestion({}) if flashes else suggest(recording)
    others = [name for name in info.channels if name not in info.eeg_channels]
    matrix = next((trial.matrix for trial in recording.trials if trial.matrix), None)
    link = LinkFaults.of(recording)
    advice = [*filter(None, [_scale_advice(recording), doubt]), *link.advice()]
    result = {
        "channels": info.eeg_channels,
        "other_channels": others,
        "rate": info.rate_hz,
        "samples": samples,
        "flashes": len(flashes),
        "targets": sum(labels) if labels else None,
        "text": recording.text,
        "matrix": matrix and [matrix.rows, matrix.columns],
        "markers": dict(markers),
        "suggested_options": suggested,
        "lost": link.lost,
        "steps_s": link.steps_s,
        "stalls": link.stalls,
        "advice": advice,
        "columns": recording.roles,
        "runs": len(runs),
        "typed": recording.typed,
    }
    unit = "" if info.in_microvolts else ", in an unknown unit"
    facts = {
        "EEG": f"{len(info.eeg)} channels{unit}: {' '.join(info.eeg_channels)}",
        **_columns_by_role(recording),
        "Runs": len(runs) > 1 and f"{len(runs)}, and this is run {options.run or 1}: see --run",
        "Samples": f"{samples} at {info.rate_hz:g} Hz ({samples / info.rate_hz:.1f} s)",
        "Lost": link.lost and f"{link.lost} samples",
        "Flashes": f"{len(flashes)}, {f'{sum(labels)} of them targets' if labels else 'no labels'}",
        "Matrix": matrix and f"{matrix.rows} by {matrix.columns}, {len(recording.trials)} trials",
        "Text": recording.text,
        "Typed then": recording.typed != recording.text and recording.typed,
        "Markers": ", ".join(f"{t[:40]!r} ({n})" for t, n in markers.most_common(MOST_LISTED)),
        "Beware": " ".join(advice),
        "Perhaps use": shlex.join(word for option in suggested.items() for word in option),
    }
    output.show(
        options, result, *(f"{name + ':':16}{fact}" for name, fact in facts.items() if fact)
    )


def _columns_by_role(recording: Recording) -> dict[str, str]:
    from acquisition.roles import Role

    headings = {
        Role.TIME: "Times from",
        Role.RATE: "Rate from",
        Role.MARKERS: "Markers from",
        Role.MARKER_TIMES: "Their times",
        Role.TRIGGER: "Triggers",
        Role.COUNTER: "Counter",
        Role.OTHER: "Other channels",
        Role.UNUSED: "Not used",
    }
    return {
        heading: ", ".join(name for name, own in recording.roles.items() if own == role)
        for role, heading in headings.items()
    }


def _scale_advice(recording: Recording) -> str:
    import numpy as np

    from processing.quality import amplitudes, unit_advice

    info, middle = recording.info, len(recording.samples) // 2
    reach = round(30 * info.rate_hz)
    samples = recording.samples[max(0, middle - reach) : middle + reach, info.eeg]
    if not info.in_microvolts or len(samples) < max(8, info.rate_hz):
        return ""
    finite = np.nan_to_num(samples.astype(float), posinf=0, neginf=0)
    return unit_advice(amplitudes(finite, info.rate_hz)[0])

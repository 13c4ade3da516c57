"""`speller inspect`"""

import shlex
from argparse import Namespace
from collections import Counter

from acquisition.formats.markers import suggest_options
from speller.cli import choices, output

MOST_LISTED = 30


def run(options: Namespace) -> None:
    recording = choices.recording(options.file, options)
    info, flashes, samples = recording.info, recording.flashes, len(recording.stamps_s)
    labels = [flash.target for flash in flashes if flash.target is not None]
    markers = Counter(marker.text for marker in recording.markers)
    suggested = {} if flashes else suggest_options(recording.markers)
    others = [name for name in info.channels if name not in info.eeg_channels]
    matrix = next((trial.matrix for trial in recording.trials if trial.matrix), None)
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
    }
    unit = "" if info.in_microvolts else ", in an unknown unit"
    facts = {
        "EEG": f"{len(info.eeg)} channels{unit}: {' '.join(info.eeg_channels)}",
        "Other channels": ", ".join(others),
        "Samples": f"{samples} at {info.rate_hz:g} Hz ({samples / info.rate_hz:.1f} s)",
        "Flashes": f"{len(flashes)}, {f'{sum(labels)} of them targets' if labels else 'no labels'}",
        "Matrix": matrix and f"{matrix.rows} by {matrix.columns}, {len(recording.trials)} trials",
        "Text": recording.text,
        "Markers": ", ".join(f"{t[:40]!r} ({n})" for t, n in markers.most_common(MOST_LISTED)),
        "Perhaps use": shlex.join(word for option in suggested.items() for word in option),
    }
    output.show(
        options, result, *(f"{name + ':':16}{fact}" for name, fact in facts.items() if fact)
    )

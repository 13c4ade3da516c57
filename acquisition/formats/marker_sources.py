"""Markers from several columns, channels or streams, which are never merged by their values."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from acquisition.formats.options import chosen
from acquisition.recording import Marker, Recording
from acquisition.roles import Role
from acquisition.stream import Array
from acquisition.timing.timeline import true_times


def with_triggers(recording: Recording, wanted: Sequence[str] = ()) -> Recording:
    """Each trigger channel becomes a source. If any sources are `wanted`, only those stay."""
    info, sources = recording.info, dict(recording.marker_sources)
    triggers = [name for name in info.channels if recording.roles.get(name) == Role.TRIGGER]
    if wanted:
        names = list(dict.fromkeys([*recording.roles, *info.channels, *sources]))
        fields = [name for name in names if name.partition("/")[0] in wanted and "/" in name]
        whole = [name for name in wanted if name not in {f.partition("/")[0] for f in fields}]
        kept = [*fields, *(names[n] for n in chosen(whole, names, "--marker-column"))]
        sources = {name: sources[name] for name in kept if name in sources}
        triggers = [name for name in kept if name in info.channels]
        eeg = tuple(column for column in info.eeg if info.channels[column] not in triggers)
        demoted = {n: Role.OTHER for n, role in recording.roles.items() if role == Role.TRIGGER}
        roles = {**recording.roles, **demoted, **dict.fromkeys(triggers, Role.TRIGGER)}
        recording = replace(recording, info=replace(info, eeg=eeg), roles=roles)
    events = {name: _events(recording.samples[:, info.channels.index(name)]) for name in triggers}
    if any(events.values()):
        times_s = true_times(info, recording.samples, recording.stamps_s)
        for name, own in events.items():
            sources[name] = [Marker(float(times_s[row]), text) for row, text in own]
    return replace(recording, marker_sources=sources)


def merged(recording: Recording) -> Recording:
    """Where two sources share a value, their markers are called "SOURCE/value"."""
    texts = {name: {m.text for m in own} for name, own in recording.marker_sources.items() if own}
    counts = Counter(text for own in texts.values() for text in own)
    sources = {
        name: [
            Marker(time_s, f"{name}/{text}" if shares else text)
            for time_s, text in recording.marker_sources[name]
        ]
        for name, own in texts.items()
        for shares in [any(counts[text] > 1 for text in own)]
    }
    whole = recording.with_markers(marker for own in sources.values() for marker in own)
    return replace(whole, marker_sources=sources)


def _events(trigger: Array) -> list[tuple[int, str]]:
    """One wherever its low 16 bits change to something above their resting value."""
    words = np.nan_to_num(trigger).clip(-(2**30), 2**30)
    codes = words.round(out=words).astype(np.int32).astype(np.uint16)
    rows = np.flatnonzero((np.diff(codes, prepend=codes[0]) != 0) & (codes > codes.min()))
    is_a_signal = len(rows) >= len(codes) / 2  # whatever its name
    return [] if is_a_signal else [(row, str(codes[row])) for row in rows.tolist()]

"""Which markers a name on the command line stands for."""

import logging
import re
from collections import Counter
from collections.abc import Iterable, Sequence
from functools import lru_cache

import numpy as np

from acquisition.errors import RecordingError
from acquisition.formats import openvibe
from acquisition.recording import Marker, Recording
from acquisition.stream import Array

log = logging.getLogger(__name__)

SAME_MOMENT_S = 0.005  # a file and its sidecar may each round the time of one marker
_ALIASES = {openvibe.TARGET: "target", openvibe.NONTARGET: "nontarget"}


@lru_cache(maxsize=4096)
def spellings(text: str) -> frozenset[str]:
    """The marker "Stimulus/S  2" also answers to "stimulus", "s2" and "2"."""
    parts = [_plain(part) for part in text.split("/")]
    numbers = [part[1:] for part in parts if re.fullmatch(r"s\d+", part)]
    alias = _ALIASES.get(openvibe.code_of(text))
    return frozenset([_plain(text), *parts, *numbers, *filter(None, [alias])])


def times_of(markers: Sequence[Marker], names: Iterable[str]) -> Array:
    """A name that no marker has may be one field of "target,row3"."""
    wanted = _wanted(names)
    times_s = [time_s for time_s, text in markers if wanted & spellings(text)]
    times_s = times_s or [time_s for time_s, text in markers if wanted & _fields(text)]
    if wanted and not times_s:
        found = ", ".join(repr(t) for t, _ in Counter(m.text for m in markers).most_common(12))
        raise RecordingError(f"it has no marker {', '.join(names)}; it has {found or 'none'}"[:400])
    ordered_s = np.sort(times_s)
    return ordered_s[np.diff(ordered_s, prepend=-np.inf) > SAME_MOMENT_S]


def markers_for(recording: Recording, names: Sequence[str]) -> list[Marker]:
    """All of them, less those of other sources than the one that has all these names."""
    sources = recording.marker_sources
    known = {name: set().union(*(spellings(m.text) for m in own)) for name, own in sources.items()}
    whole = [name for name in sources if all(known[name] & _wanted([one]) for one in names)]
    if not (names and whole):
        return list(recording.markers)
    first_s, *others_s = (times_of(sources[name], names) for name in whole)
    if any(len(t) != len(first_s) or np.abs(t - first_s).max() > SAME_MOMENT_S for t in others_s):
        log.warning(
            "%s each have the markers %s, and those of %s are used. --marker-column settles it.",
            *(" and ".join(whole), ", ".join(names), whole[0]),
        )
    rivals = {marker for name, own in sources.items() if name != whole[0] for marker in own}
    return [marker for marker in recording.markers if marker not in rivals]


def _plain(text: str) -> str:
    return re.sub(r"[\s_,]+|(?<=\w)-+|-+(?!\d)|(?<=\d)\.0+$", "", text.casefold())


def _wanted(names: Iterable[str]) -> set[str]:
    return {_plain(option) for name in names for option in name.split("|")}


@lru_cache(maxsize=4096)
def _fields(text: str) -> frozenset[str]:
    return frozenset(map(_plain, re.split(r"[,;:/\t]", text)))

"""Options that would turn a file's markers into flashes, found from when the markers come."""

import re
from collections import defaultdict
from dataclasses import replace
from itertools import permutations
from typing import NamedTuple

import numpy as np

from acquisition.errors import RecordingError
from acquisition.formats.markers import trials_of
from acquisition.formats.options import ReadOptions
from acquisition.recording import Recording
from acquisition.stream import Array

MOST_KINDS = 60
_CODE = re.compile(r"(?:.*/)?([SRC]?) *(\d{1,9})", re.IGNORECASE)
_COMMON_FIRST = "ETAOINSHRDLUCMFWYPGBVKXJQZ"

Trains = dict[str, Array]  # the times of each kind of marker


class Suggestion(NamedTuple):
    """Flags with their values, and what the file leaves open."""

    options: dict[str, str]
    doubt: str = ""


def suggest(recording: Recording) -> Suggestion:
    """Each has been tried, and gives flashes."""
    trains = _trains(recording)
    codes = _codes(trains)
    others = {name: times_s for name, times_s in trains.items() if name not in codes}
    if codes and (found := _with_codes(recording, trains, codes, others)):
        return found
    pairs = sorted(permutations(trains, 2), key=lambda p: -len(trains[p[0]]) - len(trains[p[1]]))
    for target, other in pairs:
        options = {"--target": target, "--nontarget": other}
        if _take_turns(trains[target], trains[other]) and _tried(recording, options):
            return Suggestion(options)
    return Suggestion({})


def _trains(recording: Recording) -> Trains:
    """Each under the shortest name that stands for it alone."""
    times_s = defaultdict(list)
    for marker in recording.markers:
        times_s[marker.text.replace(",", "")].append(marker.time_s)
    ends = [text.rpartition("/")[2] for text in times_s]
    names = {t: end if ends.count(end) == 1 else t for t, end in zip(times_s, ends, strict=True)}
    commonest = sorted(times_s, key=lambda text: -len(times_s[text]))[:MOST_KINDS]
    return {names[text]: np.unique(times_s[text]) for text in commonest if "|" not in names[text]}


def _distances_s(these_s: Array, those_s: Array) -> Array:
    after = np.searchsorted(those_s, these_s).clip(max=len(those_s) - 1)
    return np.asarray(np.abs(those_s[[after, (after - 1).clip(0)]] - these_s).min(axis=0))


def _take_turns(rare_s: Array, common_s: Array) -> bool:
    """Whether the rare ones stand in for the common ones, in one series of flashes."""
    if not 3 <= 1.5 * len(rare_s) <= len(common_s) <= 80 * len(rare_s):
        return False
    period_s = np.median(np.diff(np.union1d(rare_s, common_s)))
    apart = _distances_s(rare_s, common_s) / period_s
    following = np.searchsorted(common_s, rare_s)
    inside = following[(following > 0) & (following < len(common_s))]
    gaps = np.diff(common_s)[inside - 1] / period_s
    in_step = np.mean((apart > 0.6) & (apart < 2.6)) > 0.8
    return bool(len(gaps) and in_step and 1.5 < np.median(gaps) < 4.5)


def _codes(trains: Trains) -> list[str]:
    """The largest set of markers that come equally often, and never together."""

    def source(name: str) -> str:
        return name.rpartition("/")[0]

    best: list[str] = []
    for times_s in trains.values():
        alike = [n for n, t in trains.items() if abs(len(t) - len(times_s)) <= len(times_s) // 10]
        best = max(best, list(filter(_CODE.fullmatch, alike)), key=len)
    best.sort(key=lambda name: (_CODE.sub(r"\1", name).lower() == "c", int(_CODE.sub(r"\2", name))))
    qualified = {source(name) for name in best} - {""}
    steps_s = np.diff(np.sort(np.concatenate([np.empty(0), *(trains[name] for name in best)])))
    is_one_series = len(best) >= 6 and len(qualified) <= 1 and np.mean(steps_s > 0.02) > 0.95
    return best if is_one_series else []


def _with_codes(
    recording: Recording, trains: Trains, codes: list[str], others: Trains
) -> Suggestion | None:
    flashes_s = np.sort(np.concatenate([trains[name] for name in codes]))
    reach_s = 0.4 * np.median(np.diff(flashes_s))
    labels: dict[str, str] = {}
    for name, times_s in others.items():
        two_a_sequence = 0.7 < len(times_s) * len(codes) / (2 * len(flashes_s)) < 1.3
        if two_a_sequence and np.mean(_distances_s(times_s, flashes_s) < reach_s) > 0.95:
            labels.setdefault("--target", name)
    for first in sorted(range(2, len(codes) - 1), key=lambda n: abs(2 * n - len(codes))):
        one, other = ",".join(codes[:first]), ",".join(codes[first:])
        orders = [{"--rows": a, "--columns": b, **labels} for a, b in ((one, other), (other, one))]
        tried = [_tried(recording, options) for options in orders]
        if all(
            r and (not labels or all(t.target is not None for t in r.trials[:-1])) for r in tried
        ):
            if _CODE.sub(r"\1", codes[-1]).lower() == "c":  # "R1" to "C6" do say
                return Suggestion(orders[0])
            return _either(orders, [(r and r.text) or "" for r in tried])
    return None


def _either(orders: list[dict[str, str]], texts: list[str]) -> Suggestion:
    """The order is the one whose text has the commoner letters."""
    rarity = [sum(_COMMON_FIRST.find(c) % 40 for c in text) for text in texts]
    best = int(rarity[1] < rarity[0])
    doubt = "The file does not say whether the rows or the columns come first"
    if all(texts):
        doubt += f": this spells {texts[best][:30]}, and the other order {texts[1 - best][:30]}"
    return Suggestion(
        orders[best], f"{doubt}. If the text is wrong, exchange --rows and --columns."
    )


def _tried(recording: Recording, options: dict[str, str]) -> Recording | None:
    target, nontarget, rows, columns = (
        tuple(filter(None, options.get(flag, "").split(",")))
        for flag in ("--target", "--nontarget", "--rows", "--columns")
    )
    try:
        trials = trials_of(recording, ReadOptions(target, nontarget, rows, columns))
    except RecordingError:
        return None
    return replace(recording, trials=trials) if trials else None

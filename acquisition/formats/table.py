"""Tables with a row per sample, from any program."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from acquisition.errors import RecordingError
from acquisition.formats import headerless
from acquisition.formats.cells import Table
from acquisition.formats.columns import Column, read_columns
from acquisition.formats.options import ReadOptions, warn_of_idle
from acquisition.formats.survey import survey
from acquisition.formats.table_times import bridged, dated, reconcile, seconds_per, stated_rate
from acquisition.montage import roles_of
from acquisition.recording import Marker, Recording
from acquisition.roles import Role
from acquisition.stream import Array, check_limits
from acquisition.timing.steps import without_steps_back
from acquisition.timing.timeline import true_times

log = logging.getLogger(__name__)

CHANNELS = (Role.EEG, Role.COUNTER, Role.TRIGGER, Role.OTHER)


def read(path: Path, options: ReadOptions) -> Recording:
    table = survey(path)
    rate_hz = stated_rate(table.title) or stated_rate(table.header[0])
    if any(table.header) or "openbci" in table.title.lower():
        warn_of_idle(options, ["board"], f"{path.name} describes its own columns")
        if not any(table.header):
            table = replace(table, header=headerless.old_openbci_header(table, table.title))
    else:
        try:
            table, rate_hz = headerless.as_brainflow(table, options.board)
        except headerless.NoBoardError:
            if options.board or not (rate_hz or options.rate_hz or options.time_column):
                raise
    return _read_named(table, options.rate_hz or rate_hz, options)


def _read_named(table: Table, rate_hz: float | None, options: ReadOptions) -> Recording:
    columns = read_columns(table, options)
    channels = [column for column in columns if column.role in CHANNELS]
    is_sample = _sample_rows(columns)
    if is_sample.sum() < 2:
        raise RecordingError("it holds no samples")
    stated = [float(c.values[0]) for c in columns if c.role == Role.RATE and c.values[0] > 0]
    rate_hz = rate_hz or next(iter(stated), None)
    clock, row_times_s = _clock(columns, is_sample, rate_hz)
    given_s = None if row_times_s is None else row_times_s[is_sample]
    stamps_s, rate_hz = reconcile(given_s, rate_hz, int(is_sample.sum()))
    timed = stamps_s is given_s
    check_limits(len(channels), rate_hz)
    stamps_s, steps_s = without_steps_back(stamps_s, rate_hz)
    info, gains = options.montage.apply("Table", rate_hz, [c.signal for c in channels])
    values = np.column_stack([column.values[is_sample] for column in channels])
    samples = np.multiply(values, gains, dtype=np.float32)

    sources = {}
    if marked := [column for column in columns if column.role == Role.MARKERS]:
        # A marker belongs to its row's sample, whose true time is better than its stamp.
        following = (np.cumsum(is_sample) - is_sample).clip(max=len(samples) - 1)
        times_s = true_times(info, samples, stamps_s)[following]
        if timed and row_times_s is not None and given_s is not None:
            own_s = row_times_s + (stamps_s - given_s)[following]
            times_s = np.where(is_sample | np.isnan(own_s), times_s, own_s)
        dates = next((c.texts for c in columns if c.role == Role.MARKER_TIMES), None)
        sources = {c.name: _markers(c, times_s, is_sample, dates) for c in marked}
    taken = dict(zip(channels, roles_of(info, [c.signal for c in channels]).values(), strict=False))
    taken |= {c: Role.UNUSED for c in columns if c.role == Role.TIME and not (c is clock and timed)}
    taken |= {c: Role.COUNTER for c in channels if c.role == Role.COUNTER}
    named = dict(zip(channels, info.channels, strict=True))
    roles = {named.get(c, c.name): taken.get(c, c.role or Role.UNUSED) for c in columns}
    return Recording(
        info, samples, stamps_s, mended_steps_s=steps_s, roles=roles, marker_sources=sources
    )


def _sample_rows(columns: Sequence[Column]) -> Array:
    """A row with no EEG is a lost sample, unless it is there for a marker or another sensor."""

    def any_of(*roles: Role) -> Array:
        filled = [column.filled for column in columns if column.role in roles]
        return np.asarray(np.any(filled, axis=0) if filled else False)

    if not (has_eeg := any_of(Role.EEG)).ndim:
        raise RecordingError("none of its columns looks like EEG: name them with --channels")
    only_marker = ~has_eeg & any_of(Role.MARKERS) & ~any_of(Role.OTHER, Role.COUNTER)
    only_sensor = ~has_eeg & any_of(Role.OTHER) & any_of(Role.TIME)
    if only_sensor.any():
        log.warning("%d rows hold other sensors and no EEG, and are left out.", only_sensor.sum())
    return np.asarray(~(only_marker | only_sensor))


def _clock(
    columns: Sequence[Column], is_sample: Array, rate_hz: float | None
) -> tuple[Column | None, Array | None]:
    """The first column of times that is of use, and its seconds. A rate is better than dates."""
    clocks = [column for column in columns if column.role == Role.TIME]
    for clock in sorted(clocks, key=lambda column: bool(column.texts)):
        if clock.texts and rate_hz:
            break
        times, unit = (
            (dated(clock.texts), "s") if clock.texts else (clock.values, clock.signal.unit)
        )
        times = bridged(times, is_sample)
        if size_s := seconds_per(times[is_sample], unit, rate_hz):
            return clock, times * size_s
    return None, None


def _markers(
    column: Column, times_s: Array, is_sample: Array, dates: Sequence[str] | None
) -> list[Marker]:
    """One that is held over several rows counts once."""
    texts = column.texts
    rows = [
        row
        for row, text in enumerate(texts)
        if text and not (row and text == texts[row - 1] and is_sample[row])
    ]
    held = sum(row > 1 and texts[row - 2] == texts[row - 1] != "" for row in rows)
    if 2 * held >= len(rows) > 0:
        log.warning(
            "%s holds each marker until the next, so one that comes twice running counts once and "
            "flashes may be missing. Mark only each flash's first row, or list them for --events.",
            column.name,
        )
    if dates is None:
        return [Marker(float(times_s[row]), texts[row]) for row in rows]
    return [marker for row in rows for marker in _joined(texts[row], dates[row], times_s[row])]


def _joined(texts: str, dates: str, row_s: float) -> list[Marker]:
    """OpenViBE joins the events of one row with colons, and their own times likewise."""
    try:
        times_s = [float(date.replace(",", ".")) for date in dates.split(":")] if dates else []
        events = texts.split(":")
        return [Marker(*e) for e in zip(times_s or [row_s] * len(events), events, strict=True)]
    except ValueError:
        raise RecordingError(f"its events {texts[:40]} have the times {dates[:40]}") from None

"""Tables with a row per sample: Muse's, the OpenBCI GUI's, BrainFlow's, and any like them."""

import logging
import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np

from acquisition.errors import RecordingError
from acquisition.formats.cells import Table, survey
from acquisition.formats.options import ReadOptions, warn_of_idle
from acquisition.montage import Signal, microvolts_per
from acquisition.recording import Marker, Recording
from acquisition.stream import Array, check_limits
from acquisition.timing.fit import MAX_RATE_ERROR
from acquisition.timing.steps import without_steps_back
from acquisition.timing.timeline import true_times

log = logging.getLogger(__name__)

USUAL_RATES_HZ = np.array([100, 125, 128, 200, 220, 240, 250, 256, 500, 512, 1000, 1024, 2048])
UNIX_S = (1e9, 1e10)
_TIME = re.compile(r"(\w+[ _])?time|t$|sec(ond)?s?$", re.IGNORECASE)
_MARKER = re.compile(r"(markers?|triggers?|events?|stim\w*|labels?)(?![a-z])", re.IGNORECASE)
_BOOKKEEPING = re.compile(r"(sample )?index|idx$|not used|epoch$|unnamed|pack|$", re.IGNORECASE)
_SECONDS = {"s": 1.0, "sec": 1.0, "seconds": 1.0, "ms": 1e-3, "us": 1e-6, "µs": 1e-6, "ns": 1e-9}


def read(path: Path, options: ReadOptions) -> Recording:
    table = survey(path)
    preamble = "\n".join(table.preamble)
    rate = re.search(r"sampl\w+ (?:rate|frequency)\W+(\d+(?:[.,]\d+)?) *(k?)", preamble, re.I)
    rate_hz = rate and float(rate[1].replace(",", ".")) * (1000 if rate[2] else 1)
    if any(table.header) or "openbci" in preamble.lower():
        warn_of_idle(options, ["board"], f"{path.name} describes its own columns")
        if not any(table.header):
            table = replace(table, header=_old_openbci_header(table, preamble))
    else:
        table, rate_hz = _as_brainflow(table, options.board)
    return _read_named(table, options.rate_hz or rate_hz, options)


def _read_named(table: Table, rate_hz: float | None, options: ReadOptions) -> Recording:
    signals = [_signal(name) for name in table.header]
    markers = [n for n, signal in enumerate(signals) if _MARKER.match(signal.label)]
    numeric = [n for n in range(len(signals)) if table.numeric[n] and n not in markers]
    times = [n for n in numeric if _TIME.match(signals[n].label)]
    columns = [n for n in numeric if n not in times and not _BOOKKEEPING.match(signals[n].label)]
    if not columns:
        raise RecordingError("it has no columns of samples")
    columns += [n for n in numeric if signals[n].is_counter and n not in columns][:1]
    values, texts = table.read([*columns, *times[:1]], markers)
    if len(values) < 2:
        raise RecordingError("it holds no samples")

    stamps_s = _seconds(values[:, -1], signals[times[0]].unit, rate_hz) if times else None
    stamps_s, rate_hz = _reconcile(stamps_s, rate_hz, len(values))
    check_limits(len(columns), rate_hz)
    stamps_s, steps_s = without_steps_back(stamps_s, rate_hz)
    info, gains = options.montage.apply("Table", rate_hz, [signals[n] for n in columns])
    samples = np.multiply(values[:, : len(columns)], gains, dtype=np.float32)
    # A marker belongs to its row's sample, whose true time is better than its stamp.
    times_s = true_times(info, samples, stamps_s) if markers else stamps_s
    found = [marker for cells in texts for marker in _markers(cells, times_s)]
    return Recording(info, samples, stamps_s, mended_steps_s=steps_s).with_markers(found)


def _signal(name: str) -> Signal:
    """A column called "Cz", "Cz (uV)", "Time [ms]" or "time_ms"."""
    parts = re.fullmatch(r"(.*?)\s*(?:[(\[](.*)[)\]]|[_/ ]([uµμmn]?[sV]))", name)
    unit = (parts[2] or parts[3] or "") if parts else ""
    if parts and (unit.lower() in _SECONDS or (unit[:1].isalpha() and microvolts_per(unit))):
        return Signal(parts[1], unit)
    return Signal(name)


def _markers(cells: Sequence[str], times_s: Array) -> list[Marker]:
    """A marker that is held over several rows counts once. Zero and nothing are no markers."""
    texts = [re.sub(r"(?<=\d)[.,]0*$", "", cell) if cell else "" for cell in cells]
    return [
        Marker(float(times_s[row]), text)
        for row, text in enumerate(texts)
        if text.lower() not in ("", "0", "nan", "n/a") and (not row or text != texts[row - 1])
    ]


def _step(times: Array) -> float:
    """The usual time from one row to the next, whatever the bursts and gaps."""
    span = max(1, min(len(times) // 4, 1000))
    return float(np.median(times[span:] - times[:-span])) / span


def _seconds(times: Array, unit: str, rate_hz: float | None) -> Array | None:
    """A column of times in seconds; None if it is too coarse or too broken to be of use."""
    if not np.isfinite(times).all() or (step := _step(times)) <= 0:
        return None
    if unit:
        return np.asarray(times * _SECONDS.get(unit.lower(), 1.0))
    for size_s in (1.0, 1e-3, 1e-6, 1e-9):
        is_unix = UNIX_S[0] < times[0] * size_s < UNIX_S[1]
        if is_unix or (rate_hz and abs(step * size_s * rate_hz - 1) < MAX_RATE_ERROR):
            return np.asarray(times * size_s)
    if step < 0.05:
        return times
    if step == 1 or step > 50 or rate_hz:  # sample numbers, or milliseconds at 1000 Hz?
        return None
    log.warning("Its times rise by %.3g a row, and are taken as milliseconds.", step)
    return times / 1000


def _reconcile(stamps_s: Array | None, rate_hz: float | None, count: int) -> tuple[Array, float]:
    """Stamps and a nominal rate, from either or both."""
    if stamps_s is not None:
        measured_hz = 1 / _step(stamps_s)
        usual_hz = float(USUAL_RATES_HZ[np.abs(USUAL_RATES_HZ - measured_hz).argmin()])
        if not rate_hz:
            near = abs(measured_hz / usual_hz - 1) < 0.01
            return stamps_s, usual_hz if near else round(measured_hz, 2)
        if abs(measured_hz / rate_hz - 1) < MAX_RATE_ERROR:
            return stamps_s, rate_hz
        log.warning("Its times give %.1f Hz, not %g Hz, and are not used.", measured_hz, rate_hz)
    if not rate_hz:
        raise RecordingError("it has no clear column of times to give its rate: set --rate")
    return np.arange(count) / rate_hz, rate_hz


def _old_openbci_header(table: Table, preamble: str) -> list[str]:
    """Before version 5: an index, the EEG, other sensors, the time of day and a Unix time."""
    stated = re.search(r"channels\W+(\d+)", preamble, re.IGNORECASE)
    others = len(table.header) - 1 - (channels := int(stated[1]) if stated else 8)
    if others < 0:
        raise RecordingError(f"it claims {channels} channels, and has fewer columns")
    names = ["Sample Index", *(f"EXG Channel {number}" for number in range(channels))]
    names += [f"Aux {number}" for number in range(others)]
    return [*names[:-1], "Timestamp"] if "timestamp" in preamble.lower() else names


def _as_brainflow(table: Table, name: str) -> tuple[Table, float]:
    """Name the columns of a table without a header, if they are those of one kind of board."""
    from acquisition.boards import board_id, describe_board, eeg_boards

    boards = {name: describe_board(board_id(name))} if name else eeg_boards()
    boards = {name: board for name, board in boards.items() if board.rows == len(table.header)}
    if boards and not name:
        rows = sorted({board.stamp_row for board in boards.values()})
        stamps = dict(zip(rows, table.read(rows, [])[0].T, strict=True))
        boards = {
            name: board
            for name, board in boards.items()
            if len(times := stamps[board.stamp_row]) > 1
            and times[0] > UNIX_S[0]
            and abs(_step(times) * board.rate_hz - 1) < MAX_RATE_ERROR
        }
    if not boards:
        raise RecordingError(
            f"it has no header, and its {len(table.header)} columns are not a BrainFlow board's: "
            "add a first line that names them"
        )
    if len({(board.rate_hz, *board.signals) for board in boards.values()}) > 1:
        raise RecordingError(
            f"its columns fit several boards: set --board to {' or '.join(boards)}"
        )
    board = next(iter(boards.values()))
    names = {
        row: f"{s.label} ({s.unit})" if s.unit else s.label for row, s in board.signals.items()
    }
    names |= {board.stamp_row: "Timestamp", board.marker_row: "Marker"}
    header = [names.get(row, "") for row in range(board.rows)]
    return replace(table, header=header), board.rate_hz

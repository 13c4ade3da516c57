"""Names for the columns of a table that has none: the old OpenBCI GUI's, and BrainFlow's."""

import re
from dataclasses import replace

from acquisition.errors import RecordingError
from acquisition.formats.cells import Table
from acquisition.formats.table_times import UNIX_S, usual_step
from acquisition.timing.fit import MAX_RATE_ERROR


class NoBoardError(RecordingError):
    """The table is not BrainFlow's."""


def old_openbci_header(table: Table, preamble: str) -> list[str]:
    """Before version 5: an index, the EEG, other sensors, the time of day and a Unix time."""
    stated = re.search(r"channels\W+(\d+)", preamble, re.IGNORECASE)
    others = len(table.header) - 1 - (channels := int(stated[1]) if stated else 8)
    if others < 0:
        raise RecordingError(f"it claims {channels} channels, and has fewer columns")
    names = ["Sample Index", *(f"EXG Channel {number}" for number in range(channels))]
    names += [f"Aux {number}" for number in range(others)]
    return [*names[:-1], "Timestamp"] if "timestamp" in preamble.lower() else names


def as_brainflow(table: Table, name: str) -> tuple[Table, float]:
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
            and abs(usual_step(times) * board.rate_hz - 1) < MAX_RATE_ERROR
        }
    if not boards:
        raise NoBoardError(
            f"it has no header, and its {len(table.header)} columns are not a BrainFlow board's: "
            "add a first line that names them, or set --rate or --time-column"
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
    header = [names.get(row, "Not used") for row in range(board.rows)]
    return replace(table, header=header), board.rate_hz

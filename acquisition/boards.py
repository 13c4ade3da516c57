"""BrainFlow's boards: their names, and the rows of their data."""

from contextlib import suppress
from dataclasses import dataclass

from brainflow.board_shim import BoardIds, BoardShim
from brainflow.exit_codes import BrainFlowError

from acquisition.errors import AcquisitionError
from acquisition.montage import Signal

BoardShim.disable_board_logger()

BOARDS: dict[str, int] = {
    board.name.lower().replace("_board", ""): board.value
    for board in BoardIds
    if board != BoardIds.NO_BOARD
}


# By how a board's name begins. BrainFlow's own descriptions name no makers.
MAKERS = {
    "ANT Neuro": ("ant_neuro",),
    "g.tec": ("unicorn",),
    "InteraXon": ("muse",),
    "Mentalab": ("explore",),
    "NeuroMD": ("brainbit", "callibri"),
    "NeuroPawn": ("neuropawn",),
    "Neurosity": ("crown", "notion"),
    "OpenBCI": ("cyton", "galea", "ganglion"),
}
OTHER_MAKERS = "Other makers"
_WORDS = {
    "bled": "with the BLED112 dongle",
    "native": "over this computer's Bluetooth",
    "wifi": "over Wi-Fi",
    "daisy": "with Daisy",
    "chan": "channels",
    "channels": "channels",
    "synthetic": "Test signal (no EEG)",
    **{word.lower(): word for word in "EE EEG IMU BrainBit FreeEEG32 FreeEEG128 PiEEG".split()},
}


@dataclass(frozen=True)
class Board:
    """`signals` describes the rows that we keep: EEG, any analog inputs, and the counter."""

    name: str
    rate_hz: float
    rows: int
    signals: dict[int, Signal]
    stamp_row: int
    marker_row: int


def board_id(name: str) -> int:
    """The number of a board such as "cyton-daisy", "CYTON_DAISY_BOARD" or "2"."""
    key = name.lower().replace("-", "_").replace("_board", "")
    numbers = {str(number): number for number in BOARDS.values()}
    known = BOARDS | numbers | {"playback": BOARDS["playback_file"]}
    if key not in known:
        raise AcquisitionError(
            f"no BrainFlow board is called {name!r}: `speller sources` lists them"
        )
    return known[key]


def maker_and_product(name: str) -> tuple[str, str]:
    maker = next(
        (maker for maker, starts in MAKERS.items() if name.startswith(starts)), OTHER_MAKERS
    )
    words = name.removeprefix(maker.lower().replace(" ", "_")).split("_")
    return maker, " ".join(_WORDS.get(word, word.capitalize()) for word in words if word)


def describe_board(number: int) -> Board:
    description = {}
    with suppress(BrainFlowError):
        description = BoardShim.get_board_descr(number)
    if not (eeg := description.get("eeg_channels")):
        raise AcquisitionError(f"BrainFlow knows no EEG channels of board {number}")
    names = description.get("eeg_names", "").split(",")
    if len(names) != len(eeg) or not all(names):
        names = [str(position + 1) for position in range(len(eeg))]
    unit = "V" if BoardIds(number).name.startswith("ANT_NEURO") else "uV"
    signals = {row: Signal(name, unit) for row, name in zip(eeg, names, strict=True)}
    for position, row in enumerate(description.get("analog_channels", [])):
        signals[row] = Signal(f"Analog {position}")
    if (counter := description.get("package_num_channel")) is not None:
        signals[counter] = Signal("Counter")
    return Board(
        description["name"],
        float(description["sampling_rate"]),
        description["num_rows"],
        signals,
        description["timestamp_channel"],
        description["marker_channel"],
    )


def eeg_boards() -> dict[str, Board]:
    boards = {}
    for name, number in BOARDS.items():
        with suppress(AcquisitionError):
            boards[name] = describe_board(number)
    return boards

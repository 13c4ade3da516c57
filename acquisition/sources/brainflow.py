"""Any board that BrainFlow drives."""

import re
import time
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import numpy as np
from brainflow.board_shim import BoardShim, BrainFlowInputParams
from brainflow.exit_codes import BrainFlowError

from acquisition.boards import BOARDS, board_id, describe_board
from acquisition.errors import SourceError
from acquisition.montage import Montage
from acquisition.sources.base import POLL_S, Source
from acquisition.stream import Chunk, StreamInfo

COMMANDS = ("config", "config_streaming")
COMMAND_S = 1.0  # the Knight misses commands that come faster


class BrainFlowSource(Source):
    """`options` are the fields of BrainFlow's input parameters, such as `serial_port`.

    Besides, `config` and `config_streaming` hold commands for the board, with semicolons between
    them, to send before and after its stream is started.
    """

    def __init__(self, name: str, montage: Montage, options: Mapping[str, str]) -> None:
        super().__init__()
        if not name:
            raise SourceError("name the board, as in brainflow:cyton; `speller sources` lists them")
        self._id = board_id(name)
        self._before, self._after = (
            [command for command in options.get(name, "").split(";") if command]
            for name in COMMANDS
        )
        self._parameters = _parameters({k: v for k, v in options.items() if k not in COMMANDS})
        relays = self._id in (BOARDS["playback_file"], BOARDS["streaming"])
        if relays and "master_board" not in options:
            raise SourceError(f"{name} needs the option master_board: the board that gave the data")
        self._board = describe_board(self._parameters.master_board if relays else self._id)
        self._rows = list(self._board.signals)
        rates = re.findall(r"sampling_rate:(\d+)", " ".join(self._before))
        rate_hz = float(rates[-1]) if rates else self._board.rate_hz
        signals = list(self._board.signals.values())
        self._info, self._gains = montage.apply(self._board.name, rate_hz, signals)
        self._shim: Any = None

    def open(self) -> StreamInfo:
        try:
            # One for good: deleting a second with the same parameters would disconnect the first.
            self._shim = self._shim or BoardShim(self._id, self._parameters)
            self._shim.prepare_session()
            self._send(self._before)
            self._shim.start_stream()
            self._send(self._after)
            if self._after:
                self._shim.get_board_data()  # from before it was set up
        except BrainFlowError as error:
            raise SourceError(
                f"{self._board.name} cannot be opened ({error}). Check that it is switched on, "
                "and its options, such as serial_port."
            ) from error
        return self._info

    def read(self) -> Chunk:
        time.sleep(POLL_S)
        try:
            data = self._shim.get_board_data()
        except BrainFlowError as error:
            raise SourceError(f"{self._board.name} has failed ({error})") from error
        # Stamps are wall-clock time, which may be set at any moment: convert them at once.
        stamps_s = data[self._board.stamp_row] + (self.clock.now_s() - time.time())
        if self._info.counter is not None:  # single precision would lose count in a day
            data[self._rows[self._info.counter]] %= 2**24
        return Chunk(np.multiply(data[self._rows].T, self._gains, dtype=np.float32), stamps_s)

    def close(self) -> None:
        with suppress(BrainFlowError):
            if self._shim and self._shim.is_prepared():
                self._shim.release_session()

    def _send(self, commands: list[str]) -> None:
        for command in commands:
            time.sleep(COMMAND_S)
            try:
                self._shim.config_board(command)
            except BrainFlowError as error:
                raise SourceError(f"{self._board.name} refuses {command!r} ({error})") from error


def _parameters(options: Mapping[str, str]) -> Any:
    parameters = BrainFlowInputParams()
    defaults = dict(vars(parameters))
    for name, text in options.items():
        if name not in defaults:
            raise SourceError(
                f"BrainFlow has no option {name!r}: it has {', '.join([*defaults, *COMMANDS])}"
            )
        try:
            value = board_id(text) if name == "master_board" else type(defaults[name])(text)
        except ValueError:
            raise SourceError(f"the option {name} takes a whole number, not {text!r}") from None
        setattr(parameters, name, value)
    return parameters

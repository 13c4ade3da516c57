"""Timed samples in microvolts, from amplifiers and from files.

The names below are the public interface; the modules behind them may change.
"""

from acquisition.errors import AcquisitionError, RecordingError, SourceError
from acquisition.formats import read_recording, read_runs
from acquisition.formats.options import ReadOptions
from acquisition.montage import Montage
from acquisition.recording import Recording
from acquisition.sources import SOURCES, Setup
from acquisition.sources.base import Source
from acquisition.stream import Chunk, StreamInfo

__all__ = [
    "SOURCES",
    "AcquisitionError",
    "Chunk",
    "Montage",
    "ReadOptions",
    "Recording",
    "RecordingError",
    "Setup",
    "Source",
    "SourceError",
    "StreamInfo",
    "read_recording",
    "read_runs",
]

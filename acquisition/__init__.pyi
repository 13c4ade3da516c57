from .errors import AcquisitionError, RecordingError, SourceError
from .formats import read_recording, read_runs
from .formats.options import ReadOptions
from .montage import Montage
from .recording import Recording
from .sources import SOURCES, Setup
from .sources.base import Source
from .stream import Chunk, StreamInfo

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

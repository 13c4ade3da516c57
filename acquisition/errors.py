"""What can go wrong between an amplifier or a file and the samples."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import TypeVar

Number = TypeVar("Number", int, float)


class AcquisitionError(Exception):
    """A fault that the user can act on; the message names the cause."""


class RecordingError(AcquisitionError):
    """A file cannot be read or written."""


class ReaderCrashError(RecordingError):
    """Our own reader failed in a way that we did not foresee."""


class SourceError(AcquisitionError):
    """An amplifier cannot be reached, or has gone."""


class OverrunError(AcquisitionError):
    """The reader of a ring buffer fell so far behind that samples were overwritten."""

    def __init__(self, lost: int) -> None:
        super().__init__(f"the computer fell behind the amplifier, and {lost} samples were lost")
        self.lost = lost


def describe(error: Exception) -> str:
    return " ".join(f"{type(error).__name__}: {error}".split())[:200]


@contextmanager
def parsed_by(library: str) -> Iterator[None]:
    """Around a call of somebody else's parser, which may refuse a damaged file with any error."""
    try:
        yield
    except (AcquisitionError, PermissionError):
        raise
    except Exception as error:
        raise RecordingError(
            f"it is damaged: {library} cannot read it ({describe(error)})"
        ) from error


def stated_number(text: str | bytes, what: str, kind: type[Number] = float) -> Number:  # type: ignore[assignment]
    """A number in a file's header."""
    try:
        return kind(text)
    except ValueError:
        raise RecordingError(f"it is damaged: {what} is given as {text[:20]!r}") from None

"""What can go wrong between an amplifier or a file and the samples."""


class AcquisitionError(Exception):
    """A fault that the user can act on; the message names the cause."""


class RecordingError(AcquisitionError):
    """A file cannot be read or written."""


class SourceError(AcquisitionError):
    """An amplifier cannot be reached, or has gone."""


class OverrunError(AcquisitionError):
    """The reader of a ring buffer fell so far behind that samples were overwritten."""

    def __init__(self, lost: int) -> None:
        super().__init__(f"the computer fell behind the amplifier, and {lost} samples were lost")
        self.lost = lost

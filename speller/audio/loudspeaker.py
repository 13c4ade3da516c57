"""The sound output, for the processes that play the alarm and the natural voice."""

import sys

from speller.errors import SpellerError
from speller.system.display import SOUND_PACKAGE

NO_OUTPUT = "There is no sound output: check the loudspeaker, and the system's sound settings."
FEED_MS = 20


class Loudspeaker:
    """Plays the 16-bit mono samples in `waiting`. `feed` must be called every `FEED_MS`."""

    def __init__(self, rate_hz: int) -> None:
        try:
            from PyQt5 import QtMultimedia as media
        except ImportError as error:
            remedy = f": apt install {SOUND_PACKAGE}" if sys.platform == "linux" else ""
            raise SpellerError(f"Sound lacks a system library ({error}){remedy}") from error
        if media.QAudioDeviceInfo.defaultOutputDevice().isNull():
            raise SpellerError(NO_OUTPUT)
        form = media.QAudioFormat()
        form.setCodec("audio/pcm")
        form.setSampleRate(rate_hz)
        form.setChannelCount(1)
        form.setSampleSize(16)
        form.setSampleType(media.QAudioFormat.SignedInt)
        self.waiting = bytearray()
        self._output = media.QAudioOutput(form)
        self._device = self._output.start()
        self._stopped = media.QAudio.State.StoppedState

    def feed(self) -> bool:
        """Pass on as many samples as the output takes. Returns False once it has failed."""
        if not self._device or self._output.state() == self._stopped:
            return False
        part = bytes(self.waiting[: self._output.bytesFree() // 2 * 2])
        del self.waiting[: max(0, self._device.write(part))]
        return True

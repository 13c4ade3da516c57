"""The call for help: two loud tones in turn."""

import time
from contextlib import suppress
from typing import Any

import numpy as np
from PyQt5.QtCore import QBuffer, QIODevice, QObject, QTimer
from PyQt5.QtWidgets import QApplication

RATE_HZ = 44_100
TONES_HZ = (880, 660)
SECONDS = 60  # for each call, since the user cannot silence it


def alarm_samples() -> bytes:
    """One second at full scale, as 16-bit samples. Square waves carry furthest."""
    times_s = np.arange(RATE_HZ // 2) / RATE_HZ
    waves = [np.sign(np.sin(2 * np.pi * tone_hz * times_s)) for tone_hz in TONES_HZ]
    return bytes((32_000 * np.concatenate(waves)).astype("<i2").tobytes())


class Alarm(QObject):
    """Falls back on the system's bell where there is no sound output."""

    def __init__(self) -> None:
        super().__init__()
        self._output: Any = None
        self._samples = QBuffer(self)
        self._until_s = 0.0
        self._bell = QTimer(self)
        self._bell.timeout.connect(self._ring)

    @property
    def sounding(self) -> bool:
        return self._bell.isActive()

    def sound(self) -> bool:
        """Start, and return whether there is a loudspeaker to sound on."""
        self.silence()
        self._until_s = time.monotonic() + SECONDS
        self._bell.start(500)
        with suppress(ImportError):
            from PyQt5.QtMultimedia import QAudioDeviceInfo, QAudioFormat, QAudioOutput

            form = QAudioFormat()
            form.setCodec("audio/pcm")
            form.setSampleRate(RATE_HZ)
            form.setChannelCount(1)
            form.setSampleSize(16)
            form.setSampleType(QAudioFormat.SignedInt)
            form.setByteOrder(QAudioFormat.LittleEndian)
            if not QAudioDeviceInfo.defaultOutputDevice().isNull():
                self._samples.setData(alarm_samples() * SECONDS)
                self._samples.open(QIODevice.OpenModeFlag.ReadOnly)
                self._output = QAudioOutput(form)
                self._output.start(self._samples)
        return self._output is not None and not self._output.error()

    def silence(self) -> None:
        self._bell.stop()
        if self._output:
            self._output.stop()
            self._output = None
        self._samples.close()

    def _ring(self) -> None:
        QApplication.beep()
        if time.monotonic() > self._until_s:
            self.silence()

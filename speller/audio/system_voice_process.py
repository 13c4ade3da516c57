"""The process that speaks with the system's voice, given a language and a speed.

Each line of its input is a volume and a text. It prints a line once it is ready, and after each
text that the engine has taken.
"""

import faulthandler
import math
import sys
import threading

from PyQt5.QtCore import QCoreApplication, QLocale, QObject, QTimer, pyqtSignal

HUNG_S = 120  # after which it ends by itself, if its engine hangs and nobody is left to kill it


class _Input(QObject):
    line = pyqtSignal(str)
    ended = pyqtSignal()

    def read(self) -> None:
        for line in sys.stdin.buffer:
            self.line.emit(line.decode().strip())
        faulthandler.dump_traceback_later(HUNG_S, exit=True)
        self.ended.emit()


def serve(language: str, speed: float) -> None:
    faulthandler.dump_traceback_later(HUNG_S, exit=True)
    application = QCoreApplication([])
    try:
        from PyQt5.QtTextToSpeech import QTextToSpeech
    except ImportError:
        sys.exit("Qt has no speech module")
    engine = QTextToSpeech()
    if engine.state() == QTextToSpeech.State.BackendError:
        sys.exit("no speech engine answers")
    if not engine.locale().name().startswith(language):  # else keep the system's own accent
        spoken = [locale for locale in engine.availableLocales() if locale.name()[:2] == language]
        if spoken:
            engine.setLocale(QLocale(language) if QLocale(language) in spoken else spoken[0])
    engine.setRate(math.log2(speed))

    def say(line: str) -> None:
        volume, _, text = line.partition(" ")
        engine.setVolume(float(volume))
        engine.say(text.replace("<", " "))  # some engines read markup
        print(flush=True)

    def finish() -> None:
        """Quit when the engine has finished speaking."""
        speaking = engine.state() == QTextToSpeech.State.Speaking
        QTimer.singleShot(100, finish if speaking else application.quit)

    faulthandler.cancel_dump_traceback_later()
    lines = _Input()
    lines.line.connect(say)
    lines.ended.connect(finish)
    threading.Thread(target=lines.read, daemon=True).start()
    print(flush=True)
    application.exec()


if __name__ == "__main__":
    serve(sys.argv[1], float(sys.argv[2]))

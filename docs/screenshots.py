"""Makes the manual's pictures: python -m docs.screenshots [FOLDER [LANGUAGE]].

With a FOLDER it makes those of the other screens too. Run it under Xvfb and a window manager, at
the size to look at. With SPELLER_RECORDINGS it also shows a real replay.
"""

import os
import sys
import tempfile
from dataclasses import replace
from pathlib import Path

from PyQt5.QtTest import QTest

from acquisition import Setup, read_recording
from processing.methods import DEFAULT
from speller.calibration.copy_spelling import CueSettings
from speller.calibration.fitting import calibrate
from speller.calibration.labelled_epochs import cut_epochs
from speller.engine.layout import Action
from speller.engine.stimuli import Stimuli
from speller.people.folders import DataFolder
from speller.people.model_store import ModelStore
from speller.ui import launch
from speller.ui.app.application import Application
from speller.ui.app.settings.dialog import SettingsDialog
from speller.ui.app.workspace import Step
from tests.loopback import confine_lsl

FOLDER = Path(sys.argv[1] if len(sys.argv) > 1 else "docs/screens")
LANGUAGE = sys.argv[2] if len(sys.argv) > 2 else "en"


def wait(condition) -> None:
    for _ in range(30_000):
        if condition():
            return
        QTest.qWait(5)
    sys.exit("The window did not get there.")


def shoot(widget, name: str, when=lambda: True) -> None:
    QTest.qWait(400)
    if isinstance(widget, Application):
        widget.banner.hide()  # a machine that makes pictures may have no sound to warn of
        QTest.qWait(50)
    wait(when)
    widget.grab().save(str(FOLDER / f"{name}.png"))


def shoot_run(window: Application, name: str, ready) -> None:
    window.spelling.start.click()
    wait(lambda: window.run and ready(window.run.session.view))
    shoot(window, name, lambda: window.run.user_screen.matrix.lit)
    if window.call_screen.isVisible():
        window.call_screen.answer.click()
    window.run.stop()
    wait(window.spelling.start.isVisible)


def change(window: Application, stimuli: Stimuli = Stimuli(), **writing) -> None:
    before = window.workspace.settings
    window.workspace.save(
        replace(before, stimuli=stimuli, writing=replace(before.writing, **writing))
    )


def set_up(window: Application) -> None:
    window.person.name.setText("Demo")
    window.person.add.click()
    change(window, language=LANGUAGE)
    window.person.next.click()
    shoot(window, "amplifier", lambda: "found" in window.amplifier.status.text())
    window.workspace.connect_to(
        Setup(options={"speed": "5", "seed": "1", "strength": "1.3"}), Step.SIGNAL
    )
    shoot(window, "signal", lambda: window.signal.isVisible() and QTest.qWait(1500) is None)
    window.signal.next.click()
    shoot(window, "instructions")
    window.workspace.cue_settings = CueSettings(characters=6, sequences=7, stop_early=False)
    window.calibration.start.click()
    wait(lambda: window.run and len(window.run.session.view.text) == 4)
    shoot(window, "calibration")
    shoot(window, "verdict", window.calibration.report.isVisible)


def spell(window: Application) -> None:
    workspace = window.workspace
    window.go(Step.SPELLING)
    workspace.wishes = "Good morning to you{Speak}"
    shoot_run(window, "spelling", lambda view: view.text.startswith("Good morning"))
    workspace.wishes = "{Help}{}{}{}"
    shoot_run(
        window,
        "call",
        lambda view: window.call_screen.isVisible() and view.prompt.resting,
    )
    shoot(window, "text")
    window.go(Step.PERSON)
    shoot(window, "person")
    window.person.settings.click()
    dialog = window.findChild(SettingsDialog)
    for tab in range(dialog.tabs.count() if len(sys.argv) > 1 else 1):
        dialog.tabs.setCurrentIndex(tab)
        shoot(dialog, f"settings{tab or ''}")
    dialog.reject()


def other_pages(window: Application) -> None:
    window.go(Step.SPELLING)
    for name, wishes, shows, settings in [
        ("menu", "{Yes}", Action.SPEAK, {}),
        ("change", "{Change word}{}", Action.CHANGE, {}),
        ("messages", "{Speak}{Messages}{}", Action.KEEP, {}),
        ("comfort", "{Pace and volume}{}", Action.SLOWER, {}),
        ("rest", "{Rest}{}", Action.WAKE, {}),
        ("serial", "{}", Action.TYPE, {"stimuli": Stimuli("rsvp")}),
        ("board", "{}", Action.ALARM, {"layout": "yes-no"}),
        ("pictures", "{}", Action.ALARM, {"layout": "pictures"}),
    ]:
        change(window, **settings)
        window.workspace.wishes = wishes

        shoot_run(window, name, lambda view, s=shows: view.prompt and view.prompt.page.cells(s))


def replay(window: Application, folder: Path) -> None:
    model = calibrate(cut_epochs([read_recording(folder / "eeg3_1.dat")], DEFAULT)).model
    window.workspace.use_model(ModelStore(window.workspace.person).add(model, "calibrated"))
    window.workspace.open_recording(lambda: read_recording(folder / "eeg3_2.dat"), Step.SPELLING)
    wait(window.spelling.start.isVisible)

    def three_letters_in(view) -> bool:
        window.run.session.clock.speed = 1 if view.text == "6MK" else 16
        return (
            view.text == "6MK" and view.posterior is not None and 0.3 < view.posterior.max() < 0.8
        )

    shoot_run(window, "replay", three_letters_in)


def main() -> None:
    launch.application()
    FOLDER.mkdir(parents=True, exist_ok=True)
    with confine_lsl(), tempfile.TemporaryDirectory() as data:
        window = Application(DataFolder(Path(data)))
        QTest.qWait(1000)  # for the window manager
        window.show()
        window.activateWindow()
        try:
            set_up(window)
            spell(window)
            if len(sys.argv) > 1:
                other_pages(window)
            if recordings := os.environ.get("SPELLER_RECORDINGS"):
                replay(window, Path(recordings, "bci2000"))
        finally:
            window.close()


if __name__ == "__main__":
    main()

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
from speller.safety.calls import Ending
from speller.safety.contacts import Contacts
from speller.ui import launch
from speller.ui.app.application import Application
from speller.ui.app.settings.dialog import SettingsDialog
from speller.ui.app.workspace import Step
from speller.ui.window import Window
from speller.workflows.spelling import SpellingOptions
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
    if isinstance(widget, Window):
        while not widget.banner.isHidden():  # a machine that makes pictures may have no sound
            widget.banner.ok.click()
        QTest.qWait(50)
    wait(when)
    widget.grab().save(str(FOLDER / f"{name}.png"))


def shoot_run(app: Application, name: str, ready, with_the_panel: str = "") -> None:
    app.spelling.start.click()
    wait(lambda: app.window.run and ready(app.window.run.session.view))
    shoot(app.window, name, lambda: app.window.run.user_screen.matrix.lit)
    if with_the_panel:
        app.window.run.toggle_panel()
        shoot(app.window, with_the_panel, lambda: app.window.run.user_screen.matrix.lit)
    if app.window.call_screen.isVisible():
        app.window.call_screen.answer.click()
    app.window.run.stop()
    if app.window.watch:
        app.window.watch.end(Ending.CARER)
    wait(app.spelling.start.isVisible)


def shoot_page(app: Application, name: str, wishes: str, shows: Action) -> None:
    app.workspace.spelling = SpellingOptions(wishes=wishes)
    shoot_run(app, name, lambda view: view.prompt and view.prompt.page.cells(shows))


def change(app: Application, stimuli: Stimuli = Stimuli(), **writing) -> None:
    before = app.workspace.settings
    app.workspace.save(replace(before, stimuli=stimuli, writing=replace(before.writing, **writing)))


def set_up(app: Application) -> None:
    app.person.name.setText("Demo")
    app.person.add.click()
    change(app, language=LANGUAGE, error_rate=0.01)
    app.person.next.click()
    shoot(app.window, "amplifier", lambda: "found" in app.amplifier.status.text())
    app.workspace.connect_to(
        Setup(options={"speed": "5", "seed": "1", "strength": "1.3"}), Step.SIGNAL
    )
    shoot(app.window, "signal", lambda: app.signal.isVisible() and QTest.qWait(1500) is None)
    app.signal.next.click()
    shoot(app.window, "instructions")
    app.workspace.cue_settings = CueSettings(characters=6, sequences=7, stop_early=False)
    app.calibration.start.click()
    wait(lambda: app.window.run and len(app.window.run.session.view.text) == 4)
    shoot(app.window, "calibration")
    shoot(app.window, "verdict", app.calibration.report.isVisible)


def spell(app: Application) -> None:
    workspace = app.workspace
    app.go(Step.SPELLING)
    workspace.spelling = SpellingOptions(wishes="Good morning to you{Speak}")
    shoot_run(app, "spelling", lambda view: view.text.startswith("Good morning"), "panel")
    shoot_page(app, "menu", "{Menu}{}{}", Action.NIGHT)
    shoot_page(app, "night", "{Night}{}{}{}", Action.WAKE)
    workspace.spelling = SpellingOptions(wishes="{Wait, I am writing}{Yes}")
    shoot_run(app, "answer", lambda view: app.window.run.user_screen.header.lines.answer)
    workspace.spelling = SpellingOptions(wishes="{Help}{}{}{}")
    shoot_run(
        app,
        "call",
        lambda view: app.window.call_screen.isVisible() and view.prompt.resting,
    )
    shoot(app.window, "text")
    app.go(Step.PERSON)
    shoot(app.window, "person")
    app.person.settings.click()
    dialog = app.window.findChild(SettingsDialog)
    for tab in range(dialog.tabs.count() if len(sys.argv) > 1 else 1):
        dialog.tabs.setCurrentIndex(tab)
        shoot(dialog, f"settings{tab or ''}")
    dialog.tabs.setCurrentWidget(dialog.phrases)
    shoot(dialog, "phrases")
    dialog.tabs.setCurrentWidget(contacts := dialog.contacts)
    contacts.name.setText("Night nurse")
    contacts.server.setText("https://ntfy.example.org")
    contacts.add.click()
    shoot(dialog, "contacts")
    Contacts(app.workspace.person.folder).remove("Night nurse")  # so that nothing is sent there
    dialog.reject()


def other_pages(app: Application) -> None:
    app.go(Step.SPELLING)
    for name, wishes, ready in [
        ("topic", "{Pain}{}{}", lambda view: view.prompt and view.prompt.page.columns == 4),
        ("private", "{Private}abcd", lambda view: view.draft.message == "•••d"),
        ("chime", "{Chime}", lambda view: app.window.call_screen.isVisible()),
    ]:
        app.workspace.spelling = SpellingOptions(wishes=wishes)
        shoot_run(app, name, ready)
    for name, wishes, shows, settings in [
        ("change", "{Change word}{}", Action.CHANGE, {}),
        ("messages", "{Speak}{Messages}{}", Action.KEEP, {}),
        ("comfort", "{Pace and volume}{}", Action.SLOWER, {}),
        ("rest", "{Rest}{}", Action.WAKE, {}),
        ("serial", "{}", Action.TYPE, {"stimuli": Stimuli("rsvp")}),
        ("board", "{}", Action.ALARM, {"layout": "yes-no"}),
        ("pictures", "{}", Action.ALARM, {"layout": "pictures"}),
    ]:
        change(app, **settings)
        shoot_page(app, name, wishes, shows)


def replay(app: Application, folder: Path) -> None:
    model = calibrate(cut_epochs([read_recording(folder / "eeg3_1.dat")], DEFAULT)).model
    app.workspace.use_model(ModelStore(app.workspace.person).add(model, "calibrated"))
    app.workspace.open_recording(lambda: read_recording(folder / "eeg3_2.dat"), Step.SPELLING)
    wait(app.spelling.start.isVisible)

    def three_letters_in(view) -> bool:
        app.window.run.session.clock.speed = 1 if view.text == "6MK" else 16
        return (
            view.text == "6MK" and view.posterior is not None and 0.3 < view.posterior.max() < 0.8
        )

    shoot_run(app, "replay", three_letters_in)


def main() -> None:
    launch.start_qt()
    FOLDER.mkdir(parents=True, exist_ok=True)
    with confine_lsl(), tempfile.TemporaryDirectory() as data:
        (app := Application(DataFolder(Path(data)))).open()
        app.workspace.restarts = False
        QTest.qWait(1000)  # for the window manager
        app.window.show()
        app.window.activateWindow()
        try:
            set_up(app)
            spell(app)
            if len(sys.argv) > 1:
                other_pages(app)
            if recordings := os.environ.get("SPELLER_RECORDINGS"):
                replay(app, Path(recordings, "bci2000"))
        finally:
            app.window.quit()


if __name__ == "__main__":
    main()

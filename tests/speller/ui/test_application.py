import multiprocessing
import threading
from dataclasses import replace

import pytest
from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QLabel

from acquisition import Setup
from speller.calibration.copy_spelling import Course
from speller.engine.events import Selected
from speller.people.settings import Settings
from speller.system.files import write_file
from speller.ui.announcer import CALLING
from speller.ui.application import Application
from speller.ui.settings_dialog import SettingsDialog
from speller.ui.workspace import Step
from speller.writing.settings import Writing

QUICK = Setup(options={"speed": "6", "strength": "2", "seed": "1"})


class Operator:
    def __init__(self, qtbot, data):
        self.qtbot, self.window = qtbot, Application(data)
        self.window.show()

    def click(self, button):
        assert button.isVisible() and button.isEnabled()
        self.qtbot.mouseClick(button, Qt.LeftButton)

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=150_000)

    def start_spelling(self):
        self.click(self.window.person.spell)
        self.wait(self.window.spelling.start.isVisible)
        self.click(self.window.spelling.start)
        self.wait(lambda: self.window.run)
        said = []
        self.window.run.announcer.said.connect(said.append)
        return said


@pytest.fixture
def open_application(qtbot, data):
    """However far a test has gone, closing the window leaves no thread or process."""
    threads, operators = set(threading.enumerate()), []
    yield lambda: operators.append(Operator(qtbot, data)) or operators[-1]
    for operator in operators:
        operator.window.close()
    assert [t.name for t in set(threading.enumerate()) - threads if not t.daemon] == []
    assert multiprocessing.active_children() == []


@pytest.fixture
def returning(data, simulated):
    person = data.person("a")
    person.save_settings(Settings(writing=Writing(learn=False), setup=QUICK))
    write_file(person.new_model_path(), simulated.model.to_bytes())
    return person


def test_from_an_empty_data_folder_to_a_spoken_sentence(open_application, qtbot, data, heard):
    operator = open_application()
    window, click, wait = operator.window, operator.click, operator.wait
    window.workspace.course = Course(characters=5, sequences=6, stop_early=False)
    qtbot.keyClicks(window.person.name, "<b>A")
    click(window.person.add)
    click(window.person.next)
    wait(lambda: "No amplifier was found" in window.amplifier.status.text())
    qtbot.keyClicks(window.amplifier.options, "speed=6, strength=2, seed=1")
    click(window.amplifier.connect)
    wait(lambda: window.signal.title.text() == "10 of 10 electrodes good")
    click(window.tabs[Step.SPELLING])
    assert "Calibrate first" in window.banner.message.text()
    click(window.signal.next)
    click(window.calibration.start)
    wait(lambda: "is good" in window.calibration.title.text())
    assert window.calibration.report_path.exists()
    click(window.calibration.next)
    click(window.tabs[Step.PERSON])
    said = operator.start_spelling()
    wait(lambda: said)
    assert said == ["hello world"]
    wait(lambda: heard is None or "hello world" in heard())
    click(window.run.console.stop)
    wait(window.spelling.copy.isVisible)
    assert window.spelling.text.toPlainText() == data.person("<b>A").text()
    names = [label for label in window.findChildren(QLabel) if "<b>A" in label.text()]
    assert {label.textFormat() for label in names} == {Qt.PlainText}


def test_the_user_does_everything_by_eeg_alone(open_application, returning):
    operator = open_application()
    operator.window.workspace.wishes = "{Q}{Delete}thank{Space}{I am thirsty.}{Help}{Rest}{}{Yes}"
    said, chosen = operator.start_spelling(), []
    run = operator.window.run
    run.session.run.engine.listeners.append(
        lambda e: isinstance(e, Selected) and chosen.append(e.key)
    )
    operator.wait(lambda: "Yes" in said)
    assert said == ["I am thirsty.", "Yes"]
    assert returning.text().split() == ["thank", "I", "am", "thirsty."]
    actions = [key.action for key in chosen if key]
    assert {"delete", "suggest", "phrase", "alarm", "rest"} <= set(actions)
    assert actions.count("wake") == 2
    assert run.announcer.message.text() == CALLING
    operator.click(run.announcer.answer)
    assert not run.announcer.alarm.sounding


def test_escape_stops_the_flashing(open_application, returning, qtbot):
    operator = open_application()
    operator.start_spelling()
    run = operator.window.run
    operator.wait(lambda: run.session.view.upcoming and run.session.view.upcoming.trial.shown)
    operator.wait(
        lambda: (
            operator.window.activateWindow()
            or qtbot.keyClick(run.stage, Qt.Key_Escape)
            or run.session.paused
        )
    )
    operator.wait(lambda: run.stage.header.guidance == "Paused")
    assert (run.session.view.upcoming, run.stage.matrix.lit) == (None, ())


def test_a_recording_is_replayed_and_closing_while_training_leaves_nothing(
    open_application, returning, simulated
):
    operator = open_application()
    window = operator.window
    window.amplifier.open_recording(str(simulated.path))
    operator.wait(window.calibration.start.isVisible)
    operator.click(window.calibration.next)
    operator.click(window.spelling.start)
    operator.wait(lambda: window.run)
    window.run.session.clock.speed = 1000
    operator.wait(lambda: window.spelling.text.toPlainText() == "QUICKBRO")
    operator.click(window.tabs[Step.CALIBRATION])
    operator.click(window.calibration.start)
    window.close()
    assert len(returning.models()) == 1


def test_an_amplifier_that_is_gone_gets_a_message(open_application, returning):
    returning.save_settings(replace(returning.settings(), setup=Setup("lsl:gone")))
    operator = open_application()
    operator.click(operator.window.person.spell)
    operator.wait(lambda: "Start the amplifier" in operator.window.banner.message.text())
    assert operator.window.person.isVisible()


def test_settings_are_checked_and_remembered(open_application, returning):
    operator = open_application()
    operator.click(operator.window.person.settings)
    dialog = operator.window.findChild(SettingsDialog)
    dialog.stimuli["style"][1].setCurrentText("Face")
    dialog.phrases.setPlainText("Tea, please.\n\n")
    (layouts := dialog.writing["layout"][1]).insertItem(0, "lost", "lost.toml")
    layouts.setCurrentIndex(0)
    operator.click(dialog.save)
    assert "lost.toml" in dialog.message.text()
    layouts.setCurrentText("Classic")
    operator.click(dialog.save)
    saved = returning.settings()
    assert (saved.stimuli.style, saved.writing.phrases) == ("face", ("Tea, please.",))

"""The controls that the other scenes pass by, and their keys."""

from dataclasses import replace

import pytest
from PyQt5.QtCore import Qt, QUrl, pyqtSlot
from PyQt5.QtGui import QDesktopServices
from PyQt5.QtWidgets import (
    QAbstractButton,
    QApplication,
    QFileDialog,
    QLineEdit,
    QMessageBox,
    QWidget,
)

from speller.engine.stimuli import Stimuli
from speller.languages import codes, translate
from speller.people.model_store import ModelStore
from speller.people.recording_store import RecordingStore
from speller.people.text_store import TextStore
from speller.people.word_store import WordStore
from speller.safety.contacts import Contacts
from speller.system.files import write_file
from speller.ui.app.settings.dialog import SettingsDialog
from speller.ui.app.workspace import Step
from speller.ui.widgets import theme
from speller.workflows.calibrating import recorded_training_data, train_and_save
from speller.writing.prediction.own_words import OwnWords
from speller.writing.topics import TOPICS, Topic
from tests.carer import shared_keys


@pytest.fixture
def operator(open_application, returning):
    return open_application()


def open_settings(operator):
    operator.click(operator.app.person.settings)
    return next(d for d in operator.window.findChildren(SettingsDialog) if d.isVisible())


def choose_file(parent, path):
    dialog = next(dialog for dialog in parent.findChildren(QFileDialog) if dialog.isVisible())
    dialog.findChild(QLineEdit).setText(str(path))
    dialog.accept()


def texts(*widgets):
    return [button.text() for widget in widgets for button in widget.findChildren(QAbstractButton)]


def test_no_two_controls_of_a_window_have_the_same_key(operator):
    """Hidden ones count too. `Operator.click` checks the texts that change."""
    app, window = operator.app, operator.window
    dialog = open_settings(operator)
    tabs = [dialog.tabs.tabText(n) for n in range(dialog.tabs.count())]
    for n, title in enumerate(tabs):
        assert shared_keys([*tabs, dialog.save.text(), *texts(dialog.tabs.widget(n))]) == [], title
    operator.click(dialog.cancel)
    operator.start_spelling()
    app.calibration.enter()
    steps = [app.person, app.amplifier, app.signal, app.calibration, app.spelling]
    screens = [[*(tab.text() for tab in app.tabs), *texts(step)] for step in steps]
    screens += [[app.stop_waiting.text()]]
    screens += [[*texts(window.run), "&Resume", window.watch_bar.for_a_while.text()]]
    for code in codes():
        always = [translate("I am &here", code), "&End the watch", window.watch_bar.go_on.text()]
        assert [shared_keys([*screen, *always]) for screen in screens] == [[]] * len(screens)
    assert shared_keys(["&Stop", "&set up", "&&Stop"]) == ["s"]


def test_topics_are_edited_in_the_persons_language(open_application, returning):
    settings = returning.settings()
    returning.save_settings(replace(settings, writing=replace(settings.writing, language="de")))
    dialog = open_settings(operator := open_application())
    dialog.tabs.setCurrentWidget(tab := dialog.phrases)
    tab.topic.setCurrentText("Gefühle")
    tab.phrases.setPlainText("Ich habe Angst.\n\nWo ist Bello?")
    tab.topic.setCurrentText("Atmung")
    tab.name.clear()
    operator.qtbot.keyClicks(tab.name, " ")
    operator.click(dialog.save)
    assert "needs a name" in dialog.message.text()
    operator.qtbot.keyClicks(tab.name, "Luft")
    operator.click(dialog.save)
    changed = replace(TOPICS[3], name="Luft"), Topic("Feelings", ("I am afraid.", "Wo ist Bello?"))
    assert returning.settings().writing.topics == (*TOPICS[:3], *changed, TOPICS[5])
    assert returning.settings().writing.phrases == settings.writing.phrases


def test_learnt_words_are_listed_removed_and_imported(operator, returning, tmp_path):
    WordStore(returning).save(OwnWords({"": {"rome": 1, "constipated": 2}}))
    dialog = open_settings(operator)
    dialog.tabs.setCurrentWidget(tab := dialog.words)
    operator.click(tab.remove)
    assert tab.status.property("role") == "warning"
    tab.word.setText("Const")
    tab.words.setCurrentRow(0)
    operator.click(tab.remove)
    assert list(WordStore(returning).load().counts[""]) == ["rome"]
    assert returning.settings().writing.blocked == ()
    (tmp_path / "letter.txt").write_text("Dear Rome")
    operator.click(tab.learn_from)
    choose_file(tab, tmp_path / "letter.txt")
    assert [tab.words.item(n).text() for n in range(tab.words.count())] == ["dear", "rome"]
    assert (tab.status.text(), tab.status.property("role")) == ("Learnt from 2 words.", "note")


def test_the_night_and_the_switch_are_set(operator, returning):
    dialog = open_settings(operator)
    dialog.tabs.setCurrentIndex(5)
    hours, switch, qtbot = dialog.night["night_hours"][1], dialog.switch, operator.qtbot
    for press, name in [
        (lambda: qtbot.mouseClick(dialog.cancel, Qt.LeftButton), "Mouse left"),
        (lambda: qtbot.keyClick(dialog, Qt.Key_Escape), "Mouse left"),
        (lambda: qtbot.keyClick(dialog, Qt.Key_Return), "Enter"),
    ]:
        operator.click(switch.choose)
        press()
        assert (switch.value(), dialog.isVisible()) == (name, True)
        operator.wait(lambda: not switch._timer.isActive())
    hours.setText("22-7")
    operator.click(dialog.save)
    assert "such as 22:00-07:00" in dialog.message.text()
    hours.setText("22:00-07:00")
    operator.click(dialog.save)
    saved = returning.settings()
    assert (saved.care.switch, saved.writing.night_hours) == ("Enter", "22:00-07:00")
    (dialog := open_settings(operator)).tabs.setCurrentIndex(5)
    operator.click(dialog.switch.none)
    operator.click(dialog.save)
    assert returning.settings().care.switch == ""


def test_type_elsewhere_cannot_be_ticked_where_it_cannot_work(operator, monkeypatch):
    monkeypatch.setenv("WAYLAND_DISPLAY", "wayland-0")
    _, box, explanation = open_settings(operator).writing["type_elsewhere"]
    assert not box.isEnabled() and "X11" in explanation


def test_the_voice_is_heard_and_a_contact_is_removed(operator, returning, heard):
    Contacts(returning.folder).add("Nurse", "ntfy://127.0.0.1:9/topic", calls=True)
    dialog = open_settings(operator)
    dialog.tabs.setCurrentWidget(dialog.voice)
    dialog.writing["language"][1].setCurrentText("German")
    operator.click(dialog.voice.hear)
    operator.wait(dialog.voice.hear.isEnabled)
    assert "Stimme des Programms" in heard() if heard else "No speech" in dialog.voice.status.text()
    dialog.tabs.setCurrentWidget(tab := dialog.contacts)
    tab.people.setCurrentRow(0)
    operator.click(tab.remove)
    box = tab.findChild(QMessageBox)
    operator.click(next(b for b in box.buttons() if b is not box.defaultButton()))
    assert Contacts(returning.folder).load() == ()


class Browser(QWidget):
    @pyqtSlot(QUrl)
    def open_url(self, url):
        self.opened = url.toLocalFile()


def test_the_verdict_offers_the_board_and_step_1_goes_back(operator, returning, simulated):
    app, models = operator.app, ModelStore(returning)
    first, outcome = (
        models.in_use(),
        train_and_save(recorded_training_data([simulated.recording]), returning),
    )
    slow = replace(outcome.calibration, verdict=replace(outcome.calibration.verdict, letter_s=60))
    operator.click(app.person.spell)
    operator.wait(app.spelling.start.isVisible)
    app.workspace.settings = replace(app.workspace.settings, stimuli=Stimuli("rsvp"))
    operator.click(app.tabs[Step.CALIBRATION])
    assert "one after another" in app.calibration.text.text()
    app.calibration._show(replace(outcome, calibration=slow))
    operator.click(app.calibration.board)
    assert returning.settings().writing.layout == "yes-no"
    QDesktopServices.setUrlHandler("file", (browser := Browser()).open_url)
    try:
        operator.click(app.calibration.report)
        assert browser.opened == str(outcome.report_path)
        operator.click(app.tabs[Step.PERSON])
        app.person.models.setCurrentRow(0)
        browser.opened = ""
        operator.click(app.person.report)
        assert browser.opened == str(outcome.report_path)
    finally:
        QDesktopServices.unsetUrlHandler("file")
    app.person.models.setCurrentRow(1)
    operator.click(app.person.use)
    assert models.in_use() == first != outcome.model_path


def test_recordings_are_opened_from_both_steps_and_a_failure_goes_with_the_next_try(
    operator, returning, simulated, tmp_path
):
    app, banner = operator.app, operator.window.banner
    (tmp_path / "bad.xdf").write_text("no recording")
    for path, done in [
        (tmp_path / "bad.xdf", banner.isVisible),
        (simulated.path, app.calibration.isVisible),
    ]:
        app.go(Step.AMPLIFIER)
        operator.click(app.amplifier.replay)
        choose_file(app.amplifier, path)
        operator.wait(done)
    assert banner.isHidden()
    write_file(own := RecordingStore(returning).new_path("spelling"), simulated.path.read_bytes())
    app.go(Step.PERSON)
    app.person.recordings.setCurrentRow(0)
    operator.click(app.person.replay)
    operator.wait(lambda: app.workspace.recording and own.name in app.workspace.recording.name)


def test_step_5_copies_tests_the_sound_and_hides_the_text_from_visitors(operator, returning):
    TextStore(returning).save("my own words")
    step = operator.app.spelling
    operator.app.workspace.spelling = replace(operator.app.workspace.spelling, uncalibrated=True)
    operator.click(operator.app.person.spell)
    operator.click(step.copy)
    assert QApplication.clipboard().text() == "my own words"
    assert (
        step.check.isVisible() and step.check.isEnabled()
    )  # there is a model, however this run is to begin
    operator.wait(step.sound.test.isEnabled)
    operator.click(step.sound.test)
    assert step.sound.status.text().startswith("Listen")
    assert (
        step.sound.status.palette().color(step.sound.status.foregroundRole()).name() == theme.MUTED
    )
    operator.click(step.settings)
    (dialog := step.findChild(SettingsDialog)).writing["visitors"][1].setChecked(True)
    operator.click(dialog.save)
    assert step.text.toPlainText() == "" and "Visitors" in step.text.placeholderText()
    operator.wait(step.sound.test.isEnabled)

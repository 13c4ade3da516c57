import shutil
import sys
from dataclasses import replace

import pytest
from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QFileDialog, QInputDialog, QLabel, QLineEdit, QMessageBox

from acquisition import Setup
from speller.calibration.copy_spelling import CueSettings
from speller.engine.events import Selected
from speller.engine.layout import load_layout
from speller.engine.stimuli import Stimuli
from speller.errors import SpellerError
from speller.people.answer_log import AnswerLog
from speller.people.model_store import ModelStore
from speller.people.recording_store import RecordingStore
from speller.people.settings import Care
from speller.people.text_store import TextStore
from speller.people.word_store import WordStore
from speller.safety.call_log import help_is_stored, read_log
from speller.system.files import write_file
from speller.system.login import starts_at_login
from speller.ui.app.settings.dialog import SettingsDialog
from speller.ui.app.workspace import Step
from speller.workflows.spelling import SpellingOptions, login_command
from speller.writing.prediction.own_words import OwnWords
from tests.support import simulate


def test_from_an_empty_data_folder_to_a_spoken_sentence(open_application, qtbot, data, heard):
    operator = open_application()
    app, window, click, wait = operator.app, operator.window, operator.click, operator.wait
    app.workspace.cue_settings = CueSettings(characters=5, sequences=6, stop_early=False)
    qtbot.keyClicks(app.person.name, "<b>A")
    click(app.person.add)
    click(app.person.next)
    wait(lambda: "No amplifier was found" in app.amplifier.status.text())
    assert not app.amplifier.connect.isEnabled() and app.amplifier.choices.count() == 2
    click(app.amplifier.search)
    click(app.amplifier.other)
    wait(lambda: app.amplifier.choices.findItems("Cyton", Qt.MatchContains))
    (simulator,) = app.amplifier.choices.findItems("simulated", Qt.MatchContains)
    app.amplifier.choices.setCurrentItem(simulator)
    qtbot.keyClicks(app.amplifier.options, "speed=12, strength=2, seed=1")
    click(app.amplifier.connect)
    wait(lambda: app.signal.title.text() == "10 of 10 electrodes good")
    click(app.tabs[Step.SPELLING])
    assert "Calibrate first" in window.banner.message.text()
    click(app.signal.next)
    click(app.calibration.start)
    wait(lambda: "is good" in app.calibration.title.text())
    assert app.calibration.report_path.exists()
    click(app.calibration.next)
    click(app.tabs[Step.PERSON])
    operator.accept_few_errors()
    said = operator.start_spelling()
    wait(lambda: said)
    assert said == ["Hello world"]
    wait(lambda: heard is None or "Hello world" in heard())
    click(operator.open_panel().stop)
    click(window.watch_bar.for_good)
    wait(app.spelling.copy.isVisible)
    assert app.spelling.text.toPlainText().strip() == TextStore(data.person("<b>A")).load().strip()
    names = [label for label in window.findChildren(QLabel) if "<b>A" in label.text()]
    assert {label.textFormat() for label in names} == {Qt.PlainText}


@pytest.mark.slow
def test_the_user_does_everything_by_eeg_alone(open_application, returning):
    operator = open_application()
    operator.app.workspace.spelling = SpellingOptions(
        wishes="{Q}{Delete}thank{Space}{I am thirsty.}{Help}{Rest}{}{Yes}"
    )
    operator.accept_few_errors()
    said, chosen = operator.start_spelling(), []
    run = operator.window.run
    run.session.run.engine.listeners.append(
        lambda e: isinstance(e, Selected) and chosen.append(e.key)
    )
    operator.wait(lambda: "Yes" in said)
    assert said == ["I am thirsty.", "Yes"]
    assert TextStore(returning).load().split() == ["thank"]
    actions = [key.action for key in chosen if key]
    assert {"delete", "suggest", "phrase", "alarm", "rest"} <= set(actions)
    screen = operator.window.call_screen
    run.stop()
    operator.wait(operator.window.pages.isHidden)
    assert screen.words.text() == "a is calling for help."
    operator.window.close()
    screen = (again := open_application()).window.call_screen
    again.wait(screen.isVisible)
    again.click(screen.answer)
    again.wait(lambda: screen.isHidden() and not help_is_stored(returning.folder))


@pytest.mark.slow
def test_a_pause_leaves_help_and_escape_leaves_nothing_but_a_call(
    open_application, returning, qtbot
):
    returning.save_settings(replace(returning.settings(), care=Care(cut_off_s=1)))
    operator = open_application()
    operator.start_spelling()
    run = operator.window.run
    operator.click(operator.open_panel().pause)
    operator.wait(
        lambda: (
            run.user_screen.header.lines.guidance.startswith("Paused.")
            and run.user_screen.matrix.lit
        )
    )
    operator.wait(
        lambda: (
            operator.window.activateWindow()
            or qtbot.keyClick(run.user_screen, Qt.Key_Escape)
            or run.session.halted
        )
    )
    operator.wait(lambda: "flashing was stopped" in operator.window.call_screen.words.text())
    assert (run.session.view.upcoming, run.user_screen.matrix.lit) == (None, ())


@pytest.mark.slow
def test_a_session_that_dies_calls_and_its_error_is_logged(open_application, returning):
    returning.save_settings(replace(returning.settings(), care=Care(cut_off_s=1)))
    operator = open_application()
    operator.start_spelling()
    operator.window.run.session.run.engine.listeners.append(lambda event: load_layout("gone"))
    operator.wait(lambda: "has met an error" in operator.window.call_screen.words.text())
    operator.wait(lambda: "layout gone" in "".join(read_log(returning.folder)))


def test_nothing_is_deleted_or_forgotten_unasked(open_application, returning):
    for name in ("1.xdf", "2.xdf", "3.xdf"):
        write_file(returning.folder / "recordings" / name, bytes(10**6))
    WordStore(returning).save(OwnWords({"": {"rome": 1}}))
    operator = open_application()
    step = operator.app.person

    def confirm(button):
        operator.click(button)
        box = next(box for box in step.findChildren(QMessageBox) if box.isVisible())
        assert WordStore(returning).load().counts[""]
        operator.click(next(b for b in box.buttons() if b is not box.defaultButton()))

    step.recordings.setCurrentRow(1)
    assert step.space.text() == "Recordings: 3 MB"
    confirm(step.delete)
    assert [path.name for path in RecordingStore(returning).paths()] == ["3.xdf"]
    operator.click(step.settings)
    (dialog := step.findChild(SettingsDialog)).tabs.setCurrentWidget(dialog.words)
    confirm(dialog.words.forget_all)
    assert not WordStore(returning).load().counts[""]


def test_publishing_is_shown_for_as_long_as_it_lasts(open_application, returning):
    operator = open_application()
    app, window = operator.app, operator.window
    for markers in (True, False):
        app.workspace.connect_to(Setup(markers=markers), Step.PERSON)
        operator.wait(lambda: not app.workspace.jobs.busy)
        assert window.publishing.isVisible() == markers


@pytest.mark.slow
def test_a_recording_is_replayed_and_closing_while_training_leaves_nothing(
    open_application, returning, simulated
):
    operator = open_application()
    app, window = operator.app, operator.window
    app.amplifier.open_recording(str(simulated.path))
    operator.wait(app.calibration.start.isVisible)
    operator.click(app.calibration.next)
    operator.click(app.spelling.start)
    operator.wait(lambda: window.run)
    window.run.session.clock.speed = 1000
    operator.wait(lambda: app.spelling.text.toPlainText() == "QUICKBRO")
    operator.click(app.tabs[Step.CALIBRATION])
    operator.click(app.calibration.start)
    operator.wait(app.calibration.use.isVisible)
    assert ModelStore(returning).in_use().name.startswith("0001")  # it may be a stranger's
    operator.click(app.calibration.use)
    assert ModelStore(returning).in_use().name.startswith("0002")
    operator.click(app.calibration.start)
    window.close()
    assert len(ModelStore(returning).paths()) == 2


def test_an_amplifier_that_is_gone_gets_a_message(open_application, returning):
    returning.save_settings(replace(returning.settings(), setup=Setup("lsl:gone")))
    operator = open_application()
    operator.click(operator.app.person.spell)
    operator.wait(lambda: "Start the amplifier" in operator.window.banner.message.text())
    assert operator.app.person.isVisible()


def test_settings_are_checked_and_remembered(open_application, data, returning):
    operator = open_application()
    operator.click(operator.app.person.settings)
    dialog = operator.window.findChild(SettingsDialog)
    dialog.stimuli["style"][1].setCurrentText("Face")
    dialog.phrases.quick.setPlainText("Tea, please.\n\n")
    (layouts := dialog.writing["layout"][1]).insertItem(0, "lost", "lost.toml")
    layouts.setCurrentIndex(0)
    operator.click(dialog.save)
    assert "lost.toml" in dialog.message.text()
    layouts.setCurrentText("Classic")
    dialog.care["record"][1].setChecked(False)
    dialog.care["login"][1].setChecked(sys.platform == "linux")
    operator.click(dialog.save)
    saved = returning.settings()
    assert not saved.care.record
    assert starts_at_login(login_command(data, returning)) == (sys.platform == "linux")
    assert (saved.stimuli.style, saved.writing.phrases) == ("face", ("Tea, please.",))


@pytest.mark.slow
def test_the_fit_is_checked_and_writing_starts_with_no_calibration(open_application, returning):
    operator = open_application()
    app, window, click, wait = operator.app, operator.window, operator.click, operator.wait
    click(app.person.spell)
    wait(app.spelling.check.isVisible)
    click(app.spelling.check)
    wait(lambda: "still fits" in app.spelling.fit.text())
    click(app.tabs[Step.CALIBRATION])
    click(app.calibration.write_now)
    click(app.spelling.start)
    wait(
        lambda: (
            window.run and window.run.user_screen.header.lines.guidance.startswith("Still learning")
        )
    )


def test_enter_forgets_a_word_and_a_missing_picture_blocks_nothing(
    open_application, returning, qtbot
):
    returning.save_settings(replace(returning.settings(), stimuli=Stimuli(picture="/gone.png")))
    WordStore(returning).save(OwnWords({"": {"john": 2, "john's": 1, "rome": 1}}))
    operator = open_application()
    operator.click(operator.app.person.settings)
    (dialog := operator.window.findChild(SettingsDialog)).tabs.setCurrentWidget(dialog.words)
    operator.wait(
        lambda: (
            dialog.activateWindow() or dialog.words.word.setFocus() or dialog.words.word.hasFocus()
        )
    )
    qtbot.keyClicks(dialog.words.word, "john")
    qtbot.keyClick(dialog.words.word, Qt.Key_Return)
    assert (list(WordStore(returning).load().counts[""]), dialog.isVisible()) == (["rome"], True)
    dialog.phrases.quick.setPlainText("Thank you.")
    operator.click(dialog.save)
    assert "Please wait." in returning.settings().writing.removed_phrases


def test_people_are_renamed_exported_deleted_and_imported(
    open_application, data, returning, tmp_path
):
    operator = open_application()
    step = operator.app.person

    def dialog_of(button, kind):
        operator.wait(lambda: not step.workspace.jobs.busy)
        operator.click(button)
        return next(dialog for dialog in step.findChildren(kind) if dialog.isVisible())

    def choose_file(button):
        dialog = dialog_of(button, QFileDialog)
        dialog.findChild(QLineEdit).setText(str(tmp_path / "b.zip"))
        dialog.accept()

    (naming := dialog_of(step.rename, QInputDialog)).setTextValue("b")
    naming.accept()
    choose_file(step.export)
    box = dialog_of(step.remove, QMessageBox)
    operator.click(next(b for b in box.buttons() if b is not box.defaultButton()))
    operator.wait(lambda: step.people.count() == 0)
    choose_file(step.import_person)
    operator.wait(step.spell.isEnabled)
    assert [person.name for person in data.people()] == ["b"]


def test_a_filed_page_can_be_read_again(open_application, returning, qtbot):
    TextStore(returning).save("an old letter")
    AnswerLog(returning).add("Yes")
    operator = open_application()
    step = operator.app.spelling
    operator.click(operator.app.person.spell)
    operator.wait(step.start.isVisible)
    operator.click(step.new_page)
    assert step.text.toPlainText() == ""
    qtbot.keyClick(step.page, Qt.Key_Down)
    assert step.text.toPlainText().endswith("   Yes")
    qtbot.keyClick(step.page, Qt.Key_Down)
    assert step.text.toPlainText() == "an old letter"


def test_stop_only_asks_and_the_question_goes_away(open_application, returning, monkeypatch):
    operator = open_application()
    operator.start_spelling()
    window, bar = operator.window, operator.window.watch_bar
    with monkeypatch.context() as hasty:
        hasty.setattr("speller.ui.calls.watch_bar.QUESTION_MS", 300)
        operator.click(operator.open_panel().stop)
        assert bar.for_good.isVisible() and window.run.user_screen.isVisible()
        operator.wait(bar.isHidden)
    assert window.run.running and window.watch.is_on
    operator.click(operator.open_panel().stop)
    operator.click(bar.for_a_while)
    operator.wait(lambda: "in 15 min, the speller calls" in bar.words.text())
    operator.wait(operator.app.spelling.start.isVisible)
    with pytest.raises(SpellerError, match="first end the watch"):
        operator.app.workspace.refuse_if_watched()
    operator.click(bar.offer)
    operator.click(bar.for_good)
    operator.wait(
        lambda: bar.isHidden() and "The watch is ended" in str(read_log(returning.folder))
    )
    operator.click(operator.app.spelling.start)
    operator.wait(lambda: window.watch.is_on and (returning.folder / ".watched").exists())


def test_another_persons_spelling_does_not_end_the_watch(open_application, returning, data):
    operator = open_application()
    shutil.copytree(returning.folder, data.person("b").folder)
    operator.start_spelling()
    app, window, bar = operator.app, operator.window, operator.window.watch_bar
    operator.click(operator.open_panel().stop)
    operator.click(bar.for_a_while)
    operator.wait(app.spelling.start.isVisible)
    app.workspace.choose(data.person("b"))
    operator.click(app.spelling.start)
    operator.wait(lambda: "end the watch over a" in window.banner.message.text())
    assert window.watch.is_on and not window.run
    operator.click(bar.offer)
    operator.click(bar.for_good)
    operator.wait(app.spelling.start.isVisible)
    operator.click(app.spelling.start)
    operator.wait(lambda: window.run and window.watch.terms.name == "b")


def test_an_amplifier_replaces_the_simulated_person_as_the_last_set_up(
    open_application, returning, name
):
    with simulate(name):
        operator = open_application()
        operator.app.workspace.connect_to(Setup(f"lsl:{name}"), Step.SPELLING)
        operator.wait(operator.app.spelling.start.isVisible)
        operator.click(operator.app.spelling.start)
        operator.wait(lambda: operator.window.run)
    assert returning.settings().setup.source == f"lsl:{name}"


def test_an_answer_quiets_only_the_call_shown_and_only_until_resume(open_application, returning):
    returning.save_settings(replace(returning.settings(), care=Care(cut_off_s=1)))
    operator = open_application()
    operator.start_spelling()
    window, watch = operator.window, operator.window.watch
    window.run.operator_panel.halt()
    watch.set(True)
    operator.wait(lambda: watch.state.watch.cut_off)
    for title in ("HELP", "PLEASE COME"):
        operator.wait(lambda title=title: window.call_screen.title.text() == title)
        operator.click(window.call_screen.answer)
    assert watch.excused_s > 200
    operator.click(operator.open_panel().pause)
    assert watch.excused_s == 0


def test_the_keys_stay_large_under_a_call(open_application, returning):
    operator = open_application()
    operator.window.setFixedSize(1366, 768)
    operator.start_spelling()
    matrix = operator.window.run.user_screen.matrix.widget
    usual = matrix.size()
    operator.window.watch.set(True)
    operator.wait(lambda: operator.window.call_screen.isVisible() and matrix.size() != usual)
    assert matrix.width() == usual.width() and matrix.height() > 0.85 * usual.height()


def test_a_phone_is_added_and_tested_with_no_url(open_application, returning, ntfy, qtbot):
    operator = open_application()
    operator.click(operator.app.person.settings)
    dialog = operator.window.findChild(SettingsDialog)
    dialog.tabs.setCurrentWidget(tab := dialog.contacts)
    tab.server.setText(f"http://{ntfy.place}")
    operator.click(tab.add)
    assert "needs a name" in tab.status.text()
    tab.name.setText("Night nurse")
    qtbot.keyClick(tab.name, Qt.Key_Return)
    assert dialog.isVisible() and not tab.code.pixmap().isNull()
    operator.click(tab.test)
    operator.wait(lambda: "is delivered" in tab.status.text())
    topic = tab.topic.text().partition("Topic: ")[2].split()[0]
    assert len(topic) > 30 and len(ntfy.messages(topic)) == 1


def test_start_at_login_needs_a_calibration(open_application, data):
    (person := data.person("a")).save_settings(person.settings())
    operator = open_application()
    operator.click(operator.app.person.settings)
    (dialog := operator.window.findChild(SettingsDialog)).care["login"][1].setChecked(True)
    operator.click(dialog.save)
    assert "needs a calibration" in dialog.message.text()
    assert not starts_at_login(login_command(data, person))

"""What the person sees in the application's window, by day and by night."""

import logging
import time
from dataclasses import replace

import numpy as np
import pytest
from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QAbstractButton, QApplication

from acquisition import Chunk
from speller.ui.app.settings.dialog import SettingsDialog
from speller.ui.run.emergency_stop import EmergencyStop
from speller.workflows.spelling import SpellingOptions


@pytest.fixture
def spelling(open_application, returning):
    def start(wishes, **care):
        settings = returning.settings()
        writing = replace(settings.writing, language="none")
        returning.save_settings(
            replace(settings, writing=writing, care=replace(settings.care, **care))
        )
        operator = open_application()
        operator.app.workspace.spelling = SpellingOptions(wishes=wishes)
        operator.accept_few_errors()
        operator.said = operator.start_spelling()
        return operator, operator.window.run

    return start


def brightest(widget):
    image = widget.grab().toImage()
    return (
        np.frombuffer(image.bits().asstring(image.byteCount()), np.uint8)
        .reshape(-1, 4)[:, :3]
        .max()
    )


def test_the_keys_fill_the_window_until_the_carer_opens_the_panel(spelling):
    operator, run = spelling("hi")
    window, screen = operator.window, run.user_screen
    logging.getLogger().warning("something")
    operator.wait(lambda: "warning" in screen.header.lines.tag and screen.size() == window.size())
    assert not (window.banner.isVisible() or run.operator_panel.isVisible())
    operator.press_key(Qt.Key_F2, until=run.operator_panel.isVisible)
    assert window.banner.isVisible()
    operator.wait(lambda: run.session.view.text == "hi")
    buttons = {b.text(): b for b in run.operator_panel.findChildren(QAbstractButton)}
    operator.click(buttons["&Figures for researchers"])
    operator.click(buttons["&Copy"])
    assert QApplication.clipboard().text() == "hi"
    operator.click(run.operator_panel.stop)
    operator.click(window.watch_bar.go_on)
    operator.press_key(Qt.Key_F2, until=lambda: run.is_quiet)
    next(held for held in run._held if isinstance(held, EmergencyStop)).button.click()
    assert run.session.halted and run.operator_panel.pause.isVisible()


def test_only_the_last_answer_is_shown_beside_the_message_and_not_for_long(spelling):
    operator, run = spelling("no{No}{Yes}")
    header = run.user_screen.header
    operator.wait(lambda: header.lines.answer == "“No”")
    operator.wait(lambda: header.lines.answer == "“Yes”")
    assert header.lines.text == "no▏"
    operator.wait(lambda: run.unspoken.message.text() == "Yes")  # there is no voice
    operator.click(run.unspoken.findChild(QAbstractButton))
    run.user_screen._answer_until_s -= 20
    operator.wait(lambda: header.lines.answer == "")


@pytest.mark.slow
def test_at_night_nothing_shines_and_the_switch_wakes_and_calls_with_no_eeg(spelling):
    operator, run = spelling("a{Wait, I am writing}{Night}", switch="Space")
    window, session, qtbot = operator.window, run.session, operator.qtbot
    operator.open_panel()
    operator.wait(run.user_screen.sign.isVisible)
    operator.wait(lambda: run.is_dark and run.user_screen.matrix.lit and window.isFullScreen())
    assert 40 < brightest(window) < 75
    operator.open_panel()
    run._opened_s -= 60
    operator.wait(lambda: run.is_quiet)
    nothing = Chunk.empty(len(session.run.info.channels))
    session.acquisition.source.read = lambda *_: time.sleep(0.05) or nothing
    operator.wait(lambda: session.view.waiting)
    operator.wait(lambda: window.activateWindow() or window.isActiveWindow())
    qtbot.keyClick(window, Qt.Key_Space)
    operator.wait(lambda: not run.is_dark)
    assert not window.isFullScreen() and session.view.text == "a"
    qtbot.keyPress(window, Qt.Key_Space)
    operator.wait(window.call_screen.isVisible)
    qtbot.keyRelease(answer := window.call_screen.answer, Qt.Key_Space)
    qtbot.keyClick(answer, Qt.Key_Space)
    assert window.watch.is_open


@pytest.mark.slow
def test_the_fit_is_checked_at_night(open_application, returning):
    operator = open_application()
    operator.click(operator.app.person.spell)
    operator.click(operator.app.spelling.start)
    operator.wait(lambda: operator.window.run)
    operator.click(operator.open_panel().stop)
    operator.click(operator.window.watch_bar.for_a_while)
    operator.click(operator.app.spelling.check_night)
    operator.wait(lambda: operator.window.run and operator.window.run.is_dark)
    assert brightest(operator.window) < 75
    operator.wait(lambda: "calling for help takes about" in operator.app.spelling.fit.text())


def test_a_call_puts_the_settings_aside_and_brings_them_back(spelling):
    """The switch makes the call, though the carer has left the cursor in a field."""
    operator, _ = spelling("{}", switch="F9")
    window = operator.window
    operator.click(operator.open_panel().stop)
    operator.click(window.watch_bar.for_a_while)
    operator.click(operator.app.spelling.settings)
    (dialog := window.findChild(SettingsDialog)).phrases.quick.setPlainText("Unsaved.")
    dialog.tabs.setCurrentWidget(dialog.phrases)
    field = dialog.phrases.quick
    operator.wait(lambda: dialog.activateWindow() or field.setFocus() or field.hasFocus())
    operator.qtbot.keyPress(field, Qt.Key_F9)
    operator.qtbot.waitUntil(dialog.isHidden, timeout=30_000)
    operator.qtbot.keyRelease(window, Qt.Key_F9)
    operator.click(window.call_screen.answer)
    operator.wait(dialog.isVisible)
    assert dialog.isModal() and dialog.phrases.quick.toPlainText() == "Unsaved."

"""`speller spell` is the application, started at step 5."""

from dataclasses import replace

import pytest
from PyQt5.QtCore import Qt

from acquisition import Setup
from speller.people.watch_terms import terms_for
from speller.safety.link import SpellerLink
from speller.ui.app.application import Application
from speller.ui.app.settings.dialog import SettingsDialog
from speller.ui.app.spell_command import SpellCommand
from speller.ui.app.workspace import Step
from speller.workflows.spelling import SpellingOptions, SpellingRequest


@pytest.fixture
def spell(qtbot, data, returning, monkeypatch):
    monkeypatch.setattr("speller.ui.window.WARNING_MS", 0)
    app = Application(data)

    def start(setup=None, wait=False, **options):
        stored = returning.settings()
        flagged = replace(stored, writing=replace(stored.writing, language="none", pause_s=1.5))
        options = SpellingOptions(**{"wishes": "{}" * 99, **options})
        setup, watch = setup or stored.setup, SpellerLink(terms_for(returning))
        request = SpellingRequest(data, returning, flagged, setup, options, watch, wait)
        command = SpellCommand(app, request)
        app.window.show()
        return app, command

    yield start
    app.window.quit()


def wait(qtbot, condition):
    qtbot.waitUntil(lambda: bool(condition()), timeout=60_000)


def test_stop_leads_to_the_settings_and_the_checks_and_no_flag_is_stored(qtbot, spell, returning):
    before = returning.settings()
    app, _ = spell(replace(before.setup, options={"speed": "20", "strength": "2", "seed": "2"}))
    window = app.window
    wait(qtbot, lambda: window.run and window.run.running)
    wait(
        qtbot,
        lambda: (
            window.activateWindow()
            or qtbot.keyClick(window, Qt.Key_Escape)
            or window.run.session.halted
        ),
    )
    assert window.isVisible()
    window.run.operator_panel.stop.click()
    window.watch_bar.for_a_while.click()
    wait(qtbot, app.spelling.check.isVisible)
    app.spelling.settings.click()
    (dialog := window.findChild(SettingsDialog)).writing["sentence_case"][1].setChecked(True)
    dialog.save.click()
    assert returning.settings() == replace(
        before, writing=replace(before.writing, sentence_case=True)
    )
    app.tabs[Step.SIGNAL].click()
    wait(qtbot, lambda: app.signal.title.text() == "10 of 10 electrodes good")
    app.tabs[Step.SPELLING].click()
    app.spelling.start.click()
    wait(qtbot, lambda: window.run)
    writing = window.run.session.run.plan.writing
    assert (writing.sentence_case, writing.pause_s, writing.language) == (True, 1.5, "none")
    assert returning.settings().setup == before.setup


def test_the_window_closes_when_the_run_has_ended_as_asked(qtbot, spell):
    app, command = spell(wishes="a", selections=1)
    wait(qtbot, app.window.isHidden)
    assert command.failure is None


def test_what_keeps_it_from_starting_is_the_commands_error(qtbot, spell, returning):
    with returning.locked():
        app, command = spell()
        wait(qtbot, app.window.isHidden)
    assert "already spelling" in str(command.failure)


def test_a_carer_can_stop_the_waiting_and_choose_another_amplifier(qtbot, spell, monkeypatch):
    monkeypatch.setattr("acquisition.sources.lsl.SEARCH_S", 0)
    app, command = spell(Setup("lsl:gone"), wait=True)
    wait(qtbot, lambda: "no LSL stream called gone" in app.window.banner.message.text())
    qtbot.mouseClick(app.stop_waiting, Qt.LeftButton)
    wait(qtbot, app.amplifier.isVisible)
    assert (command.failure, app.window.watch.call) == (None, None)
    assert app.window.watch.excused_s > 800

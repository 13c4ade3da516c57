"""Step 5: read the person's text, check the fit, and start spelling."""

import logging
from dataclasses import replace

from PyQt5.QtWidgets import QComboBox, QPlainTextEdit

from acquisition.text import read_text
from speller.errors import SpellerError
from speller.live.replay import began_uncalibrated, replay_plan
from speller.live.run import Plan
from speller.live.session import View
from speller.people.answer_log import AnswerLog
from speller.people.model_store import ModelStore
from speller.people.text_store import TextStore
from speller.ui.app.settings.dialog import SettingsDialog
from speller.ui.app.steps.page import StepPage
from speller.ui.app.steps.person import describe
from speller.ui.app.workspace import Workspace
from speller.ui.operator.panel import copy_text
from speller.ui.run.view import PANEL_KEY
from speller.ui.widgets.basics import SAFETY, STRETCH, button, label, restyle, row
from speller.ui.widgets.sound_panel import SoundPanel
from speller.workflows.rechecking import Fit, Recheck
from speller.workflows.spelling import reconnected_for, remember_connection, spelling_plan

log = logging.getLogger(__name__)

ANSWERS = "Answers"
PANEL = f"While the person spells, {PANEL_KEY} or a click opens your panel, with Pause and Stop."
NOT_YET = "The fit can be checked once the speller has learnt the response."
HIDDEN = "The text is hidden while Visitors is on. Settings can turn that off."


class SpellingStep(StepPage):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__(workspace)
        self.title = label(role="title")
        self.text = QPlainTextEdit()
        self.text.setReadOnly(True)
        self.text.setAccessibleName("The text")
        self.text.setStyleSheet("font-size: 24px")
        self.copy = button("&Copy", lambda: copy_text(self.text.toPlainText()))
        self.new_page = button("New &page", self._new_page)
        self.page = QComboBox()
        self.page.setAccessibleName("Page")
        self.page.activated.connect(self._show_page)
        self.start = button("", self.start_run, "primary")
        self.check = button("Check the &fit first (1 min)", self._check)
        self.check_night = button("Check at &night", lambda: self._check(night=True))
        self.fit = label(role="lead")
        self.settings = button("Se&ttings", self._edit_settings)
        controls = row(
            self.copy,
            self.new_page,
            self.settings,
            STRETCH,
            self.check_night,
            self.check,
            self.start,
        )
        self.sound = SoundPanel()
        self._panel_note = label(PANEL, "note")
        self.arrange(
            row((self.title, 1), self.page),
            (self.text, 1),
            self.fit,
            self.sound,
            self._panel_note,
            label(SAFETY, "warning"),
            controls,
        )

    def missing(self) -> str:
        person = self.workspace.person
        options = self.workspace.spelling
        needs_one = not (options.uncalibrated or options.model or self.workspace.recordings_model)
        if person and needs_one and not ModelStore(person).in_use():
            return super().missing() or f"{person.name} has no model in use. Calibrate first."
        return super().missing()

    def enter(self) -> None:
        person, live = self.workspace.person, not self.workspace.recording
        assert person
        self.title.setText(
            f"{person.name} cannot call for help until spelling starts" if live else "Replay"
        )
        self.start.setText("&Start spelling" if live else "&Start the replay")
        self.new_page.setVisible(live)
        self._show_check()
        self.text.setPlaceholderText("")
        self.page.clear()
        self.page.addItems(["This page", ANSWERS])
        for path in TextStore(person).earlier_pages():
            self.page.addItem(f"Filed {describe(path)}", path)
        self.page.setVisible(live)
        self._show_page() if live else self._show_text("")
        self.start.setFocus()
        self.sound.setVisible(live)
        self._panel_note.setVisible(live)
        if live:
            self.sound.check(self.workspace.settings.writing.voice_settings)

    def _show_page(self) -> None:
        person, hidden = self.workspace.person, self.workspace.settings.writing.visitors
        assert person
        self.text.setPlaceholderText(HIDDEN if hidden else "It is saved as it is typed.")
        try:
            if hidden:
                self._show_text("")
            elif self.page.currentText() == ANSWERS:
                self._show_text("\n".join(AnswerLog(person).lines()))
            else:
                path = self.page.currentData()
                self._show_text(read_text(path) if path else TextStore(person).writer().lines)
        except OSError as error:
            log.warning("That page cannot be read: %s", error.strerror)

    def _edit_settings(self) -> None:
        dialog = SettingsDialog(self.workspace, self)
        dialog.accepted.connect(self.enter)
        dialog.open()

    def _show_text(self, text: str) -> None:
        self.text.setPlainText(text)
        self.text.moveCursor(self.text.textCursor().End)

    def _new_page(self) -> None:
        assert self.workspace.person
        try:
            TextStore(self.workspace.person).start_new_page()
        except SpellerError as error:
            log.warning("%s", error)
        self.enter()

    def start_run(self, *, warn_first: bool = False) -> None:
        plan = self._replay_plan if self.workspace.recording else self._live_plan
        self.workspace.start_run(plan, self._end, warn_first=warn_first)

    def _replay_plan(self) -> Plan:
        person, recording = self.workspace.person, self.workspace.recording
        assert person and recording
        if began_uncalibrated(recording):
            return replay_plan(recording, None)
        model = self.workspace.recordings_model or self.workspace.spelling.model
        return replay_plan(recording, model or ModelStore(person).load(recording.run.get("model")))

    def _live_plan(self) -> Plan:
        workspace, person, old = self.workspace, self.workspace.person, self.workspace.connection
        assert person and old
        model = workspace.spelling.model_for(person)
        workspace.connection = None  # if the next line fails, it has closed the old one
        workspace.connection = connection = reconnected_for(model, old)
        watch = workspace.watch_over_the_person()
        plan = spelling_plan(
            connection, person, workspace.settings, model, workspace.spelling, watch
        )
        if model and not workspace.amplifier_from_flags:
            remember_connection(person, connection, model)
        return plan

    def _show_check(self) -> None:
        """The check is of the person's own model, at an amplifier."""
        workspace, person = self.workspace, self.workspace.person
        has_model = bool(person and ModelStore(person).in_use())
        applies = not (workspace.recording or workspace.spelling.model)
        for check in (self.check, self.check_night):
            check.setVisible(applies)
            check.setEnabled(has_model)
        self.fit.setText(NOT_YET if applies and not has_model else "")
        restyle(self.fit, "lead")

    def _end(self, view: View) -> None:
        workspace = self.workspace
        assert workspace.person
        workspace.choose(workspace.person)  # a model may have been learnt
        if ModelStore(workspace.person).in_use():
            workspace.spelling = replace(workspace.spelling, uncalibrated=False)
        self._show_check()
        self.page.setCurrentIndex(0)
        saved = not workspace.recording and TextStore(workspace.person).load() == view.text
        self._show_page() if saved else self._show_text(view.text)
        if self.sound.has_problem:  # a call may have turned the sound up
            self.sound.check(workspace.settings.writing.voice_settings)

    def _check(self, *, night: bool = False) -> None:
        workspace = self.workspace
        check: Recheck

        def plan() -> Plan:
            nonlocal check
            assert workspace.connection and workspace.person
            check = Recheck(workspace.connection, workspace.person, workspace.settings, night=night)
            return check.plan

        def judge(view: View) -> None:
            workspace.jobs.run("Checking the fit", lambda: check.result(view), self._show_fit)

        workspace.start_run(plan, judge)

    def _show_fit(self, fit: Fit) -> None:
        if fit.outcome == "adjusted":
            self.workspace.reload_model()
        self.fit.setText(fit.words)
        restyle(self.fit, "lead" if fit.is_good else "warning")

    def leave(self) -> None:
        self.workspace.spelling = replace(self.workspace.spelling, uncalibrated=False)

"""Step 5: the person's text, and the way into spelling."""

import logging

from PyQt5.QtWidgets import QPlainTextEdit

from speller.errors import SpellerError
from speller.live.replay import replay_plan
from speller.live.run import Plan
from speller.people.shelf import Shelf
from speller.ui.console import copy_text
from speller.ui.settings_dialog import SettingsDialog
from speller.ui.sound_panel import SoundPanel
from speller.ui.steps.page import StepPage
from speller.ui.widgets import SAFETY, STRETCH, button, label, row
from speller.ui.workspace import Workspace
from speller.workflows.spelling import reconnected_for, remember_connection, spelling_plan

log = logging.getLogger(__name__)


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
        self.start = button("", self._start, "primary")
        settings = button("Se&ttings", lambda: SettingsDialog(workspace, self).open())
        controls = row(self.copy, self.new_page, settings, STRETCH, self.start)
        self.sound = SoundPanel()
        self.arrange(self.title, (self.text, 1), self.sound, label(SAFETY, "warning"), controls)

    def obstacle(self) -> str:
        person = self.workspace.person
        if person and not (Shelf(person).in_use() or self.workspace.recordings_model):
            return super().obstacle() or f"{person.name} has no model in use. Calibrate first."
        return super().obstacle()

    def enter(self) -> None:
        person, live = self.workspace.person, not self.workspace.recording
        assert person
        self.title.setText(
            f"{person.name} cannot call for help until spelling starts" if live else "Replay"
        )
        self.start.setText("&Start spelling" if live else "&Start the replay")
        self.new_page.setVisible(live)
        self.text.setPlaceholderText("It is saved as it is typed." if live else "")
        self._show_text(person.text() if live else "")
        self.start.setFocus()
        self.sound.setVisible(live)
        if live:
            self.sound.check(self.workspace.settings.writing.language)

    def _show_text(self, text: str) -> None:
        self.text.setPlainText(text)
        self.text.moveCursor(self.text.textCursor().End)

    def _new_page(self) -> None:
        assert self.workspace.person
        try:
            self.workspace.person.put_text_away()
        except SpellerError as error:
            log.warning("%s", error)
        self.enter()

    def _start(self) -> None:
        workspace = self.workspace
        person, recording = workspace.person, workspace.recording
        assert person

        def plan() -> Plan:
            fingerprint = recording.run.get("model") if recording else None
            model = workspace.recordings_model or Shelf(person).load(fingerprint)
            if recording:
                made = replay_plan(recording, model)
            else:
                assert workspace.connection
                old, workspace.connection = (
                    workspace.connection,
                    None,
                )  # it may be closed on the way
                workspace.connection = reconnected_for(model, old)
                made = spelling_plan(
                    workspace.connection, person, workspace.settings, model, wishes=workspace.wishes
                )
                remember_connection(person, workspace.connection, model)
            return made

        workspace.start_run(plan, lambda view: self._show_text(view.text))

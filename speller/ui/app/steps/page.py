"""The base class of the five steps."""

from PyQt5.QtWidgets import QWidget

from speller.ui.app.workspace import Workspace
from speller.ui.widgets.basics import Part, column


class StepPage(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace

    def arrange(self, *parts: Part) -> None:
        self.setLayout(column(*parts))

    def missing(self) -> str:
        """What the carer must do before this step can be opened, or ""."""
        if not self.workspace.person:
            return "First choose a person, or add one."
        if not (self.workspace.connection or self.workspace.recording):
            return "First connect an amplifier, or choose the simulated one."
        return ""

    def enter(self) -> None:
        """Bring the page up to date, and give the focus to its first control."""

    def leave(self) -> None:
        """Stop whatever `enter` started."""

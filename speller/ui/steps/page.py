"""What every step is."""

from PyQt5.QtWidgets import QWidget

from speller.ui.widgets import Part, column
from speller.ui.workspace import Workspace


class StepPage(QWidget):
    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self.workspace = workspace

    def arrange(self, *parts: Part) -> None:
        self.setLayout(column(*parts))

    def obstacle(self) -> str:
        """What must be done before this step, or ""."""
        if not self.workspace.person:
            return "First choose a person, or add one."
        if not (self.workspace.connection or self.workspace.recording):
            return "First connect an amplifier, or choose the simulated one."
        return ""

    def enter(self) -> None:
        """Bring the page up to date, and give the focus to what is done first."""

    def leave(self) -> None:
        """Stop whatever `enter` started."""

"""`speller spell` in the application: it goes straight to step 5, and starts."""

from PyQt5.QtCore import QObject

from speller.live.session import Session
from speller.ui.app.application import Application
from speller.ui.app.workspace import Step
from speller.workflows.spelling import SpellingRequest, watch_over


class SpellCommand(QObject):
    """Closes the window if spelling cannot start, or when it has ended as the flags asked.

    With `restarts`, another process starts the speller again, so a failed run closes it too.

    Attributes
    ----------
    failure
        What kept spelling from starting, or ended the last run.
    """

    def __init__(self, application: Application, request: SpellingRequest, restarts: bool) -> None:
        super().__init__()
        self.failure: Exception | None = None
        self._application = application
        self._restarts = restarts
        self._starting = True
        self._watch = watch_over(request.person, request.settings)
        workspace, window = application.workspace, application.window
        workspace.choose(request.person)
        workspace.settings, workspace.spelling = request.settings, request.options
        workspace.jobs.failed.connect(self._fail_to_start)
        workspace.run_ready.connect(self._hand_over)
        window.run_ended.connect(self._end_run)
        window.attend(self._watch)
        workspace.connect_for_command(request.setup, self._watch, request.wait, self._start)

    def _start(self) -> None:
        application = self._application
        if application.workspace.connection:
            application.go(Step.SPELLING)
            application.spelling.start_run(self._watch, warn_first=True)
        else:  # the carer has stopped the waiting
            self._watch.end()
            self._hand_over()
            application.go(Step.AMPLIFIER)

    def _hand_over(self) -> None:
        """From now on an error is shown in the window, as in the application."""
        self._starting = False

    def _fail_to_start(self, error: Exception) -> None:
        if self._starting:
            self.failure = error
            self._application.window.close()

    def _end_run(self, session: Session) -> None:
        self.failure, window = session.failure, self._application.window
        is_spelling = session.run.plan.notes.get("kind") == "spelling"
        if session.failure and self._restarts:
            window.close()
        elif is_spelling and session.view.finished and not session.failure:
            window.close_when_answered()

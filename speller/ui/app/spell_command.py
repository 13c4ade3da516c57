"""`speller spell` in the application: it goes straight to step 5, and starts."""

from PyQt5.QtCore import QObject

from speller.live.session import Session
from speller.safety.calls import Cause
from speller.safety.link import SETTING_UP_S
from speller.ui.app.application import Application
from speller.ui.app.workspace import Step
from speller.workflows.spelling import SpellingRequest


class SpellCommand(QObject):
    """Closes the window if spelling cannot start, or when it has ended as the flags asked.

    If the watchdog starts the speller again, a failed run closes it too.

    Attributes
    ----------
    failure
        What kept spelling from starting, or ended the last run.
    """

    def __init__(self, application: Application, request: SpellingRequest) -> None:
        super().__init__()
        self.failure: Exception | None = None
        self._application = application
        self._starting = True
        self._watch = request.watch
        workspace, window = application.workspace, application.window
        workspace.choose(request.person)
        workspace.settings, workspace.spelling = request.settings, request.options
        workspace.watch, workspace.restarts = request.watch, bool(request.watch.terms.restart)
        workspace.jobs.failed.connect(self._fail_to_start)
        workspace.run_ready.connect(self._hand_over)
        window.run_ended.connect(self._end_run)
        window.attend(self._watch)
        workspace.connect_for_command(request.setup, self._watch, request.wait, self._start)

    def _start(self) -> None:
        application = self._application
        if application.workspace.connection:
            self._watch.tell(cause=None, detail="")
            application.go(Step.SPELLING)
            application.spelling.start_run(warn_first=True)
        else:  # the carer has stopped the waiting
            self._watch.tell(cause=Cause.NOT_SPELLING, detail="", may_restart=False)
            self._watch.excuse(SETTING_UP_S)
            self._hand_over()
            application.go(Step.AMPLIFIER)

    def _hand_over(self) -> None:
        """From now on an error is shown in the window, as in the application."""
        self._starting = False

    def _fail_to_start(self, error: Exception) -> None:
        if self._starting:
            self.failure = error
            self._watch.fail(error)
            self._watch.withdraw()
            self._application.window.close()

    def _end_run(self, session: Session) -> None:
        self.failure, window = session.failure, self._application.window
        is_spelling = session.run.plan.notes.get("kind") == "spelling"
        if session.failure and self._watch.terms.restart:
            window.close()
        elif is_spelling and session.view.finished and not session.failure:
            window.close_when_answered()

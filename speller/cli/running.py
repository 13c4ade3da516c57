"""Runs a plan in real time, in the window or without one."""

from argparse import Namespace
from contextlib import suppress
from dataclasses import replace

from acquisition.thread import AcquisitionThread
from speller.cli import output
from speller.live.run import Plan
from speller.live.session import Session, View
from speller.live.transcript import Transcript
from speller.system.display import require_display


def check_screen(options: Namespace) -> None:
    """Refuse before any long work if no window can be opened. Qt would abort the process."""
    if not options.headless:
        require_display()


def perform(
    acquisition: AcquisitionThread, plan: Plan, options: Namespace, *, escape_closes: bool = False
) -> View:
    """Run a plan until it ends, it is stopped in the window, or Control-C is pressed."""
    session = Session(acquisition, plan)
    with suppress(KeyboardInterrupt), session:
        if options.headless:
            session.start()
            session.run_headless()
        else:
            from speller.ui.launch import show_run

            show_run(session, fullscreen=options.fullscreen, escape_closes=escape_closes)
    return session.view


def transcribed(plan: Plan, transcript: Transcript, options: Namespace) -> Plan:
    """The plan with the transcript listening and, without --json, each selection printed."""
    transcript.text = plan.task.text
    printing = {} if options.json else {"Printing": output.print_selection}
    side_jobs = {**plan.side_jobs, **printing}
    return replace(plan, side_jobs=side_jobs, listeners=[*plan.listeners, transcript])

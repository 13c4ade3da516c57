"""Runs a plan in real time, in the window or without one."""

from argparse import Namespace
from contextlib import suppress
from dataclasses import replace

from acquisition.thread import AcquisitionThread
from speller.cli import output
from speller.live.run import Plan
from speller.live.session import Session
from speller.live.transcript import Transcript
from speller.system.display import require_display


def check_screen(options: Namespace) -> None:
    """Before any long work: Qt would abort the process if it could not open a window."""
    if not options.headless:
        require_display()


def perform(acquisition: AcquisitionThread, plan: Plan, options: Namespace, title: str) -> None:
    """Until the task is done, the window is closed, `--seconds` have passed, or Control-C."""
    seconds = getattr(options, "seconds", None)
    with suppress(KeyboardInterrupt), Session(acquisition, plan, seconds) as session:
        if options.headless:
            session.start()
            session.flash_unseen()
        else:
            from speller.ui.launch import show_session

            show_session(session, title, fullscreen=options.fullscreen)


def transcribed(plan: Plan, options: Namespace) -> tuple[Plan, Transcript]:
    """The plan with a listener that keeps its results, and one that prints them as they come."""
    transcript = Transcript(plan.task.text, keep_all=options.json)
    listeners = [transcript] if options.json else [transcript, output.print_selection]
    return replace(plan, listeners=[*plan.listeners, *listeners]), transcript

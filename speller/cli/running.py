"""Runs a plan in real time, in the window or without one."""

import logging
import threading
import time
from argparse import Namespace
from contextlib import suppress
from dataclasses import replace
from functools import partial

from acquisition import Setup
from acquisition.thread import AcquisitionThread
from speller.cli import output, restarting
from speller.live.run import Plan
from speller.live.session import Session, View
from speller.live.transcript import Transcript
from speller.live.watch import Watch
from speller.people.folders import DataFolder
from speller.system.display import require_display
from speller.system.notices import Notice
from speller.workflows.connection import Connection

log = logging.getLogger(__name__)


def check_screen(options: Namespace) -> None:
    """Before any long work: Qt would abort the process if it could not open a window."""
    if not options.headless:
        require_display()


def perform(acquisition: AcquisitionThread, plan: Plan, options: Namespace, title: str) -> View:
    """Until the task is done, the window is closed, `--seconds` have passed, or Control-C."""
    seconds = getattr(options, "seconds", None)
    session = Session(acquisition, plan, seconds)
    with suppress(KeyboardInterrupt), session:
        if options.headless:
            session.start()
            session.run_headless()
        else:
            from speller.ui.launch import show_session

            restarts = restarting.is_restartable()
            show_session(session, title, fullscreen=options.fullscreen, restarts=restarts)
    return session.view


def wait_for(data: DataFolder, setup: Setup, watch: Watch, options: Namespace) -> Connection | None:
    """The amplifier once it is there, or None if the window is closed first."""
    waiting, giving_up = Notice(log, "The amplifier is there."), threading.Event()
    started_s = time.monotonic()

    def missing(cause: str) -> None:
        watch.trouble(f"The amplifier cannot be reached: {cause}", time.monotonic() - started_s)
        call = watch.call if options.headless else None
        waiting.set(call.words if call else f"Waiting for the amplifier: {cause}")

    connect = partial(Connection.awaited, data, setup, missing, giving_up)
    if options.headless:
        connection = connect()
    else:
        from speller.ui.launch import show_waiting

        connection = show_waiting(connect, giving_up, watch, fullscreen=options.fullscreen)
    if connection:
        waiting.set("")
    return connection


def transcribed(plan: Plan, options: Namespace) -> tuple[Plan, Transcript]:
    """The plan with a listener that keeps its results, and one that prints them as they come."""
    transcript = Transcript(plan.task.text, keep_all=options.json)
    printing = {} if options.json else {"Printing": output.print_selection}
    plan = replace(plan, side_jobs={**plan.side_jobs, **printing})
    return replace(plan, listeners=[*plan.listeners, transcript]), transcript

"""`spell --restart`: the speller runs in another process, which is started again if it fails."""

import logging
import os
import subprocess
import sys
import time
from argparse import Namespace

from speller.cli.options import resolve
from speller.cli.output import INTERRUPTED
from speller.people.settings import Care
from speller.ui.calls import sentinel

log = logging.getLogger(__name__)

RESTARTABLE = "SPELLER_RESTARTABLE"
LONGEST_WAIT_S = 15.0


def is_restartable() -> bool:
    return RESTARTABLE in os.environ


def keep_running(options: Namespace) -> int:
    """Until someone ends it. A sentinel calls if it does not come back."""
    person, wait_s, standing_in = resolve.person(options), 0.5, None
    while True:
        started_s = time.monotonic()
        if (status := _run_once(options.arguments)) in (0, INTERRUPTED):
            return status
        log.warning("%s cannot call for help. The speller has stopped, and restarts.", person.name)
        # One that was killed has left its own sentinel behind.
        if (
            status > 0
            and not options.headless
            and (not standing_in or standing_in.poll() is not None)
        ):
            language = options.language or "en"  # the settings may be what it failed on
            command = sentinel.command(person.name, person.folder, Care().cut_off_s, language)
            standing_in = subprocess.Popen(
                command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL
            )
        lasted = time.monotonic() - started_s > 4 * LONGEST_WAIT_S
        wait_s = 0.5 if lasted else min(2 * wait_s, LONGEST_WAIT_S)
        time.sleep(wait_s)


def _run_once(arguments: list[str]) -> int:
    command = [sys.executable, "-m", "speller", *arguments]
    with subprocess.Popen(command, env={**os.environ, RESTARTABLE: "1"}) as speller:
        try:
            return speller.wait()
        except KeyboardInterrupt:
            try:
                speller.wait(1)  # Control-C in a terminal has reached it too
            except subprocess.TimeoutExpired:
                speller.terminate()
            speller.wait()
            return INTERRUPTED

import multiprocessing
import os
import threading

import pytest

from speller.safety.calls import Ending
from speller.ui.widgets.theme import apply_theme
from tests.buttons import note_presses
from tests.carer import Operator

if pressed := os.environ.get("SPELLER_PRESSED"):
    note_presses(pressed)


@pytest.fixture(autouse=True)
def _theme(qapp):
    if not qapp.styleSheet():
        apply_theme(qapp)


@pytest.fixture
def open_application(qtbot, data):
    """However far a test has gone, closing the window leaves no thread or process."""
    threads, operators = set(threading.enumerate()), []
    processes = set(multiprocessing.active_children())  # joblib keeps an earlier test's workers
    yield lambda: operators.append(Operator(qtbot, data)) or operators[-1]
    for operator in operators:
        if operator.window.watch:
            operator.window.watch.end(Ending.CARER)
        operator.window.close()
    assert [t.name for t in set(threading.enumerate()) - threads if not t.daemon] == []
    assert set(multiprocessing.active_children()) <= processes

"""A carer at the application's window."""

import re
from collections import Counter
from dataclasses import replace

from PyQt5.QtCore import Qt
from PyQt5.QtWidgets import QAbstractButton

from speller.ui.app.application import Application
from tests.support import RARE_ERRORS


def shared_keys(texts):
    """The letters that, with Alt, would press more than one of these controls."""
    letters = Counter(re.findall(r"(?<!&)&(\w)", " ".join(texts).lower()))
    return [letter for letter, count in letters.items() if count > 1]


class Operator:
    def __init__(self, qtbot, data):
        self.qtbot, self.app = qtbot, Application(data)
        self.window = self.app.window
        self.app.workspace.restarts = False  # or the watchdog would take pytest for the speller
        self.app.open()
        self.window.show()

    def press_key(self, key, until):
        """Again and again, since with no window manager the keyboard is slow to come."""
        self.wait(
            lambda: until() or self.window.activateWindow() or self.qtbot.keyClick(self.window, key)
        )

    def open_panel(self):
        if (run := self.window.run).is_quiet:
            self.qtbot.mouseClick(run.user_screen, Qt.LeftButton)
        return run.operator_panel

    def click(self, button):
        self.qtbot.waitUntil(lambda: button.isVisible() and button.isEnabled(), timeout=10_000)
        shown = [b.text() for b in button.window().findChildren(QAbstractButton) if b.isVisible()]
        assert shared_keys(shown) == [], shown
        self.qtbot.mouseClick(button, Qt.LeftButton)

    def wait(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=150_000)

    def accept_few_errors(self):
        settings = self.app.workspace.settings
        writing = replace(settings.writing, error_rate=RARE_ERRORS)
        self.app.workspace.save(replace(settings, writing=writing))

    def start_spelling(self):
        self.click(self.app.person.spell)
        self.wait(self.app.spelling.start.isVisible)
        self.click(self.app.spelling.start)
        self.wait(lambda: self.window.run)
        said = []
        self.window.run.said.connect(said.append)
        return said

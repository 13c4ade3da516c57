"""Which of the source's buttons no test has pressed: python -m tests.buttons.

The tests note each press in the folder that SPELLER_PRESSED names.
"""

import ast
import os
import sys
from pathlib import Path

PACKAGE = Path(__file__).parent.parent / "speller"


def note_presses(folder):
    """A button is known by the line that makes it."""
    from speller.ui.widgets import basics

    def make(self, text):
        basics.QPushButton.__init__(self, text)
        maker = sys._getframe(2)
        note = Path(folder, f"{Path(maker.f_code.co_filename).stem}-{maker.f_lineno}")
        self.clicked.connect(lambda: note.touch())

    basics._Button.__init__ = make


def unpressed(folder):
    return [
        f"{path.relative_to(PACKAGE.parent)}:{node.lineno}"
        for path in sorted(PACKAGE.rglob("*.py"))
        for node in ast.walk(ast.parse(path.read_text("utf-8")))
        if isinstance(node, ast.Call) and ast.unparse(node.func) == "button"
        if not Path(folder, f"{path.stem}-{node.lineno}").exists()
    ]


if __name__ == "__main__":
    missed = unpressed(os.environ["SPELLER_PRESSED"])
    sys.exit("\n".join(["No test presses these buttons:", *missed]) if missed else 0)

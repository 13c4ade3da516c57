import pytest

from speller.ui.widgets.theme import apply_theme


@pytest.fixture(autouse=True)
def _theme(qapp):
    if not qapp.styleSheet():
        apply_theme(qapp)

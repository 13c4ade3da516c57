import pytest

from speller.engine.decision import Stopping
from speller.engine.layout import Action, built_in_layouts, load_layout
from speller.writing.free_spelling import FreeSpelling
from speller.writing.keys.added_keys import LEADING_TO_HELP, with_contacts, with_help
from tests.support import labels, press


@pytest.mark.parametrize("name", built_in_layouts())
@pytest.mark.parametrize("contacts", [0, 1, 7, 12])
def test_every_page_leads_to_help_and_no_key_has_moved(name, contacts):
    before = load_layout(name)
    layout = with_contacts(with_help(before, "en"), list(map(str, range(contacts))), "en")
    for title, page in layout.pages.items():
        assert layout.cells_leading_to(LEADING_TO_HELP, page)
        assert len(page.keys) == page.rows * page.columns
        old = before.pages.get(title, page).keys
        assert page.keys[: len(old)] == old
    assert (layout == before) == (name != "classic" and not (contacts and name == "writing"))


def test_the_nearest_way_to_help_is_named():
    layout = load_layout("writing")
    cells = layout.cells_leading_to([Action.REST], layout.home)
    assert [layout.home.keys[cell].label for cell in cells] == ["Menu"]
    classic = load_layout("classic")
    assert classic.cells_leading_to(LEADING_TO_HELP, classic.home) == ()


def test_a_message_is_sent_unspoken_and_stays_if_it_cannot_be():
    sent, layout = [], with_contacts(load_layout("writing"), ["One", "Two"], "en")
    task = FreeSpelling(layout, Stopping(), send=lambda *both: sent.append(both) or len(sent) > 1)
    press(task, "Menu", "Send to")
    assert labels(task) == ["Help", "Back"]
    press(task, "Back", "H", "I", "Menu", "Send to", "One")
    assert task.draft.message == "hi"
    press(task, "Menu", "Send to", "One")
    assert (task.draft.message, task.said) == ("", "")
    press(task, "Menu", "Send to", "Two")
    assert sent == [("One", "hi"), ("One", "hi"), ("Two", "hi")]

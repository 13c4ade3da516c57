import pytest

from speller.engine.decision import Stopping
from speller.engine.layout import BLANK, Action, built_in_layouts, load_layout
from speller.errors import SpellerError
from speller.languages import codes, translate
from speller.writing.free_spelling import FreeSpelling
from speller.writing.keys.added_keys import (
    LEADING_TO_HELP,
    full_layout,
    with_contacts,
    with_help,
    without,
)
from speller.writing.settings import Writing
from speller.writing.topics import TOPICS, Topic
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
        assert all(was in (key, BLANK) for was, key in zip(old, page.keys, strict=False))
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


@pytest.mark.parametrize("language", codes())
def test_every_phrase_of_a_topic_is_three_selections_away(language):
    writing = Writing(language=language)
    task = FreeSpelling(full_layout(writing), Stopping(), writing=writing)
    for topic in TOPICS:
        spoken = []
        for phrase in topic.phrases:
            press(task, "Menu", topic.name, phrase)
            spoken.append(task.said)
        assert spoken == [translate(phrase, language) for phrase in topic.phrases]
        assert len(set(spoken)) == len(spoken) >= 10


def test_the_carers_topics_replace_the_stock_and_the_saved_phrases_stay():
    writing = Writing(phrases=("Mine.",), topics=(Topic("Empty"), Topic("Dog", ("Walk him.",))))
    task = FreeSpelling(full_layout(writing, ["Nurse"]), Stopping(), writing=writing)
    press(task, "Menu")
    page = task.next_prompt().page
    assert [key.label for key in page.keys[6:12]] == ["Mine.", "", "", "", "", "Dog"]
    press(task, "Dog")
    assert labels(task) == ["Walk him.", "Help", "Back"]
    with pytest.raises(SpellerError, match="Dog has 23 phrases"):
        Topic("Dog", tuple(map(str, range(23))))


def test_help_is_on_every_page_but_the_letters_and_no_less_likely_in_the_larger_menu():
    layout = full_layout(Writing(), ["Nurse"])
    assert [name for name, page in layout.pages.items() if not page.cells(Action.ALARM)] == ["home"]
    press(task := FreeSpelling(layout, Stopping()), "Menu", confidence=1)
    prompt = task.next_prompt()
    assert prompt.prior[prompt.help_cells[0]] > 1 / 20.4  # one of 20 keys and 4 blanks


def test_hiding_keys_never_closes_the_way_to_help_in_a_layout_of_ones_own(tmp_path):
    (path := tmp_path / "own.toml").write_text(
        """rows = [["A", "Old", "Sure"]]
        pages.old.rows = [["m", "Help", "Back"]]
        pages.sure.rows = [["Help", "Back"]]
        [keys]
        m.do = "recent"
        Help.do = "alarm"
        Old.page = "old"
        Sure.page = "sure"
        Back.page = "home"
        """
    )
    hidden = without(layout := load_layout(str(path)), [Action.RECENT])
    assert hidden.home == layout.home and not hidden.has(Action.RECENT)


@pytest.mark.parametrize("keys", [("Menu", "hilfe!"), ("Menu", "Needs", "Help.")])
def test_a_phrase_that_reads_as_help_calls(keys):
    writing = Writing(language="de", phrases=("hilfe!",), topics=(Topic("Needs", ("Help.",)),))
    press(task := FreeSpelling(full_layout(writing), Stopping(), writing=writing), *keys)
    assert task.help_call.is_open

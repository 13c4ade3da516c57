import numpy as np
import pytest

from speller.engine.decision import Selection, Stopping
from speller.engine.layout import Action, built_in_layouts, load_layout
from speller.engine.task import NO_EVIDENCE
from speller.writing.free_spelling import FreeSpelling
from speller.writing.prediction.model import LanguageModel
from tests.support import labels, press


@pytest.fixture
def task():
    layout, stopping = load_layout("writing"), Stopping(error_rate=0.1)
    return FreeSpelling(layout, stopping, LanguageModel("en"), favourites=lambda: ["I am cold."])


def chance(task, label):
    prompt = task.next_prompt()
    return prompt.prior[[key.label for key in prompt.page.keys].index(label)]


def test_delete_undoes_one_selection_even_a_whole_suggestion(task):
    press(task, "T", "H")
    page = task.next_prompt().page
    word = page.keys[page.cells(Action.SUGGEST)[0]].label
    assert press(task, word) == f"{word} "
    assert [press(task, "Delete") for _ in range(4)] == ["th", "t", "", ""]


def test_digits_punctuation_phrases_and_deleting_a_word(task):
    assert press(task, "123 .?", "4", "2", "!", "Menu", "I am cold.") == "42!"
    assert task.said == "I am cold."
    assert press(task, "Space", "A", "B", "Menu", "Delete word") == "42! "


def test_the_prior_of_delete_follows_the_doubt_and_a_deleted_letter_loses(task):
    before = chance(task, "S")
    press(task, "S", confidence=0.7)
    assert chance(task, "Delete") == pytest.approx(0.31, abs=0.01)
    press(task, "Delete")
    assert chance(task, "S") < before / 5
    press(task, "Q", confidence=0.999)
    assert chance(task, "Delete") < 0.02
    assert min(task.next_prompt().prior) > 0.001


def test_it_rests_when_nobody_attends_and_wakes_where_it_left_off(task):
    press(task, "A", None, None)
    assert not task.next_prompt().resting
    press(task, None)
    assert labels(task) == ["Wake", "Help"]
    assert press(task, "Wake", "B") == "ab"


def test_a_weak_response_keeps_its_evidence_and_is_not_put_to_rest(task):
    before = chance(task, "Menu")
    for _ in range(10):
        prompt = task.next_prompt()
        leaning = np.where([key.label == "Menu" for key in prompt.page.keys], 0.3, 0.02)
        task.conclude(prompt, Selection(None, 180, 0.2, leaning, -0.5), NO_EVIDENCE)
    assert chance(task, "Menu") > 10 * before


def test_a_call_stays_open_while_the_person_writes_until_it_is_cancelled_or_answered(task):
    press(task, "Menu", "Help")
    assert labels(task) == ["Write", "Cancel"]
    assert (press(task, "Write", "A"), task.help_call.is_open) == ("a", True)
    press(task, "Menu", "Help", "Cancel")
    assert not (task.help_call.is_open or task.next_prompt().resting)
    press(task, "Menu", "Rest", "Help")
    task.next_prompt()
    task.help_call.set(False)
    assert task.prompt_is_stale
    assert not task.next_prompt().resting


def test_a_carers_pause_leaves_help_and_nothing_else(task):
    assert task.pause(True)
    assert labels(task) == ["Help"]
    press(task, "Help")
    assert labels(task) == ["Cancel"]


@pytest.mark.parametrize("name", sorted(set(built_in_layouts()) - {"classic"}))
def test_help_is_at_most_two_selections_from_every_page(name):
    pages = load_layout(name).pages
    for page in pages.values():
        near = [page, *(pages[page.keys[cell].value] for cell in page.cells(Action.PAGE))]
        assert any(other.cells(Action.ALARM) for other in near)


def test_a_suggestion_mends_a_doubtful_letter(task):
    press(task, "T", "H")
    prompt = task.next_prompt()
    labels = [key.label for key in prompt.page.keys]
    posterior = np.array([{"B": 0.55, "A": 0.45}.get(label, 0) for label in labels])
    task.conclude(prompt, Selection(labels.index("B"), 12, 0.55, posterior), NO_EVIDENCE)
    mends = [key.label for key in task.next_prompt().page.keys if key.label.startswith("tha")]
    assert press(task, mends[0]).startswith("tha")

import numpy as np
import pytest

from speller.engine.decision import Selection, Stopping
from speller.engine.layout import Action, load_layout
from speller.evaluation.typing_rate import NO_EVIDENCE
from speller.writing.free_spelling import FreeSpelling
from speller.writing.language.model import LanguageModel


@pytest.fixture
def task():
    layout, stopping = load_layout("writing"), Stopping(error_rate=0.1)
    return FreeSpelling(layout, stopping, LanguageModel("en"), phrases=lambda: ["I am cold."])


def press(task, *labels, confidence=0.99):
    for label in labels:
        prompt = task.next_prompt()
        cell = None if label is None else [key.label for key in prompt.page.keys].index(label)
        selection = Selection(cell, 12, confidence, np.array(prompt.prior), idle=label is None)
        task.conclude(prompt, selection, NO_EVIDENCE)
    return task.text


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
    assert press(task, "123 .?", "4", "2", "!", "Menu", "I am cold.") == "42! I am cold. "
    assert press(task, "Menu", "Delete word") == "42! I am "


def test_the_prior_of_delete_follows_the_doubt_and_a_deleted_letter_loses(task):
    before = chance(task, "S")
    press(task, "S", confidence=0.7)
    assert chance(task, "Delete") == pytest.approx(0.31, abs=0.01)
    press(task, "Delete")
    assert chance(task, "S") < before / 5
    press(task, "Q", confidence=0.999)
    assert chance(task, "Delete") < 0.02
    assert min(task.next_prompt().prior) > 0.001


def test_it_rests_when_nobody_attends_and_wakes_only_by_two_selections_in_a_row(task):
    press(task, "A", None, None)
    assert not task.next_prompt().resting
    press(task, None, "Wake", None, "Wake")
    assert task.next_prompt().resting
    assert press(task, "Confirm", "B") == "ab"
